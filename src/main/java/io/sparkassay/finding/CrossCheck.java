package io.sparkassay.finding;

/** Marks a finding whose two results both came from one side, so that it says nothing of the other. */
public record CrossCheck(boolean crossCheck) implements Evidence {
    public static final CrossCheck MARK = new CrossCheck(true);
}
