package io.sparkassay.bench;

import io.sparkassay.config.Progress;
import java.util.Locale;

/** Prints a benchmark's figures against their targets, and remembers a miss. */
final class Scorecard {
    private boolean missed;

    static double timed(String name, Runnable work) {
        long start = System.nanoTime();
        work.run();
        double seconds = (System.nanoTime() - start) / 1e9;
        Progress.say(String.format(Locale.ROOT, "%s: %.2f s", name, seconds));
        return seconds;
    }

    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    void atMost(String name, double value, double most) {
        note(value <= most, name, value, "at most " + most);
    }

    void atLeast(String name, double value, double least) {
        note(value >= least, name, value, "at least " + least);
    }

    int exitCode() {
        return missed ? 1 : 0;
    }

    private void note(boolean met, String name, double value, String target) {
        missed |= !met;
        print("%-6s %s: %.2f (%s)", met ? "met" : "MISSED", name, value, target);
    }
}
