package io.sparkassay.report;

import io.sparkassay.finding.Finding;
import java.util.List;

/** Findings travel from the steps to the plugin as a Cucumber attachment, so the two share no state. */
public final class Attached {
    public static final String MEDIA_TYPE = "application/vnd.spark-assay.findings+json";

    private Attached() {}

    public static byte[] bytes(List<Finding> findings) {
        return Json.bytes(findings.toArray(Finding[]::new));
    }

    public static List<Finding> findings(byte[] attachment) {
        return List.of(Json.read(attachment, Finding[].class));
    }
}
