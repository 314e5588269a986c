package io.sparkassay.work;

import io.sparkassay.compare.text.Transcript;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What a program of the user's left beside its data sets.
 *
 * @param caught the queries that failed, each once, whether Spark was analysing, optimising or running it
 * @param sideFiles by their names as outputs, the small text files that it wrote outside its output folder and warehouse
 */
public record Traces(List<Execution> caught, Supplier<Transcript> printed, Map<String, Transcript> sideFiles) {}
