package io.sparkassay.connect;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Spark describes a location as a URI, where a space is %20, and reads one in SQL as a path, where %20 is itself. */
public final class Locations {
    private Locations() {}

    /** The location as SQL must spell it. Some catalogs describe it so already, which its folder then shows. */
    public static String asPath(String described) {
        if (described.startsWith("file:") && Files.exists(Path.of(described.substring("file:".length())))) {
            return described;
        }
        try {
            return URLDecoder.decode(described.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return described;
        }
    }
}
