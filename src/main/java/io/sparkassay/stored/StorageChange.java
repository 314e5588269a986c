package io.sparkassay.stored;

/** One way in which the same rows are stored differently. The fact completes "The ... is". */
public record StorageChange(String fact, String reference, String candidate) {}
