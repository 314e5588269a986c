package io.sparkassay.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of several even shares of a run, counted from 1. */
public record Shard(int number, int count) {
    private static final Pattern FORM = Pattern.compile("(\\d{1,4})/(\\d{1,4})");
    private static final int MOST = 1000;

    public static Shard parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (parts.matches()) {
            Shard shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
            if (shard.number >= 1 && shard.number <= shard.count && shard.count <= MOST) {
                return shard;
            }
        }
        throw AssayException.badInput("\"" + text
                + "\" is not a shard. Write 2/4 for the second of four. They count from 1, up to " + MOST + ".");
    }

    /** Whether this shard has the item at a place, counted from 0, in a list that every shard sorts alike. */
    public boolean has(int place) {
        return place % count == number - 1;
    }

    @Override
    public String toString() {
        return number + "/" + count;
    }
}
