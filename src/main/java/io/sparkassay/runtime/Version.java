package io.sparkassay.runtime;

import io.sparkassay.config.AssayException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A release number. The text is kept because some projects pad their months: 25.04.0. */
public record Version(int major, int minor, int patch, String text) implements Comparable<Version> {
    private static final Pattern FORM = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\.(\\d{1,4})");
    private static final int FARTHEST_PATCH = 3;
    private static final Comparator<Version> ORDER = Comparator.comparingInt(Version::major)
            .thenComparingInt(Version::minor)
            .thenComparingInt(Version::patch);

    public static Optional<Version> parse(String text) {
        Matcher parts = FORM.matcher(text);
        return parts.matches()
                ? Optional.of(new Version(
                        Integer.parseInt(parts.group(1)),
                        Integer.parseInt(parts.group(2)),
                        Integer.parseInt(parts.group(3)),
                        text))
                : Optional.empty();
    }

    /** A Spark version that has Spark Connect. */
    public static Version ofSpark(String text) {
        return parse(text)
                .filter(version -> version.major == 4 || version.line().matches("3\\.[45]"))
                .orElseThrow(
                        () -> AssayException.badInput(
                                "\"" + text
                                        + "\" is not a supported Spark version. Name a 3.4.x, 3.5.x or 4.x release in full, such as 3.5.7 or 4.1.1."));
    }

    /** Major and minor, such as 4.1. */
    public String line() {
        return major + "." + minor;
    }

    /** Whether this is Spark 3.4, which brought Spark Connect and has only a part of it. */
    public boolean hasFirstConnect() {
        return line().equals("3.4");
    }

    /** The Scala version of this Spark's default build. */
    public String scala() {
        return major >= 4 ? "2.13" : "2.12";
    }

    Version withPatch(int other) {
        return new Version(major, minor, other, line() + "." + other);
    }

    /** This release and then its neighbours in the same line, nearest first. */
    public List<Version> neighbours() {
        return IntStream.rangeClosed(Math.max(0, patch - FARTHEST_PATCH), patch + FARTHEST_PATCH)
                .boxed()
                .sorted(Comparator.comparingInt(other -> Math.abs(other - patch)))
                .map(this::withPatch)
                .toList();
    }

    @Override
    public int compareTo(Version other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return text;
    }
}
