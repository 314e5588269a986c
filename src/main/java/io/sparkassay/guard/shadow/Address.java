package io.sparkassay.guard.shadow;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A path in any file system, with no percent-encoding.
 *
 * @param store such as {@code s3a://lake} or {@code dbfs:}, and empty for this machine's files
 * @param path absolute, and free of "." and ".."
 */
public record Address(String store, Path path) {
    private static final Pattern URL = Pattern.compile("(?s)([a-zA-Z][\\w+.-]*):(?://([^/]*))?(/.*|)");

    public Address {
        path = Path.of("/").resolve(path).normalize();
    }

    public static Address of(Path local) {
        return new Address("", local.toAbsolutePath());
    }

    /** Text without a scheme is a path of this machine, which starts from the given folder if it is relative. */
    public static Address parse(String text, Path from) {
        Matcher url = URL.matcher(text);
        return url.matches()
                ? new Address(store(url.group(1), url.group(2) == null ? "" : url.group(2)), Path.of(url.group(3)))
                : of(from.resolve(text));
    }

    static String store(String scheme, String authority) {
        String lower = scheme.toLowerCase(Locale.ROOT);
        return lower.equals("file") ? "" : lower + ":" + (authority.isEmpty() ? "" : "//" + authority);
    }

    /** In some locales, Java can list a file and cannot make its name of text, as Hadoop must. */
    static boolean canName(Path file) {
        try {
            return Path.of(file.toString()).equals(file);
        } catch (InvalidPathException e) {
            return false;
        }
    }

    public boolean isLocal() {
        return store.isEmpty();
    }

    boolean isRoot() {
        return path.getParent() == null;
    }

    /** Whether it is that address, or lies below it. */
    public boolean isIn(Address folder) {
        return store.equals(folder.store) && path.startsWith(folder.path);
    }

    Address parent() {
        return resolve("..");
    }

    Address resolve(String relative) {
        return new Address(store, path.resolve(relative));
    }

    /** The root, each folder on the way, and itself. */
    List<Address> lineage() {
        List<Address> all = new ArrayList<>();
        for (Path each = path; each != null; each = each.getParent()) {
            all.add(0, new Address(store, each));
        }
        return all;
    }

    @Override
    public String toString() {
        return store + path;
    }
}
