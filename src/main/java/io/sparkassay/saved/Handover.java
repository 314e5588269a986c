package io.sparkassay.saved;

import io.sparkassay.finding.Finding;
import java.util.List;
import java.util.Set;

/**
 * What a scenario found. It travels from the steps to the plugin as a Cucumber attachment, so the two share no state.
 *
 * @param unverifiedLines the steps that could not verify their claim, and let the next ones run
 */
public record Handover(List<Finding> findings, Set<Integer> unverifiedLines) {
    public static final String MEDIA_TYPE = "application/vnd.spark-assay.findings+json";
    public static final Handover NOTHING = new Handover(List.of(), Set.of());

    public static Handover read(byte[] attachment) {
        return Json.read(attachment, Handover.class);
    }

    public byte[] bytes() {
        return Json.bytes(this);
    }
}
