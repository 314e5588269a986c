package io.sparkassay.config;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A place where Spark runs: exactly one of {@code url}, {@code home}, {@code image} and {@code executors}.
 *
 * @param serves the engines of features that run here, where * stands for any text
 * @param engine what runs when a feature names the target itself; a url is asked
 * @param tokenEnv the environment variable that holds the url's token
 * @param scratch a folder that the url's server can write to, for generated data
 * @param ui the url's Spark UI, for metrics
 * @param wakeSeconds how long the url's server may answer that it is starting
 * @param jars given, they replace the plugin that would be resolved from Maven
 * @param mounts folders to show a container, besides the working directory and the cache
 */
public record TargetSettings(
        @Nullable List<String> serves,
        @Nullable String engine,
        @Nullable String url,
        @Nullable String tokenEnv,
        @Nullable Map<String, String> headers,
        @Nullable String scratch,
        @Nullable String ui,
        @Nullable Integer wakeSeconds,
        @Nullable String home,
        @Nullable List<String> jars,
        @Nullable String image,
        @Nullable String imageHome,
        @Nullable String memory,
        @Nullable List<String> mounts,
        @Nullable Integer executors) {
    public TargetSettings {
        if (Stream.of(url, home, image, executors).filter(Objects::nonNull).count() != 1) {
            throw AssayException.badInput("A target needs exactly one of url, home, image and executors.");
        }
        requireOnlyWith(
                "url",
                url,
                "tokenEnv, headers, scratch, ui and wakeSeconds",
                tokenEnv,
                headers,
                scratch,
                ui,
                wakeSeconds);
        requireOnlyWith("image", image, "imageHome, memory and mounts", imageHome, memory, mounts);
        requireOnlyWith("home or image", home == null ? image : home, "jars", jars);
        if (executors != null) {
            Settings.requirePositive("A target's executors", executors);
        }
        if (headers != null) {
            Secrets.rememberAmong(headers);
        }
        if (tokenEnv != null) {
            if (!tokenEnv.matches("[A-Za-z_]\\w*")) {
                throw AssayException.badInput(
                        "tokenEnv takes the name of an environment variable, not the token itself.");
            }
            Secrets.remember(Objects.requireNonNullElse(System.getenv(tokenEnv), ""));
        }
    }

    private static void requireOnlyWith(String kind, @Nullable Object chosen, String keys, @Nullable Object... values) {
        if (chosen == null && Stream.of(values).anyMatch(Objects::nonNull)) {
            throw AssayException.badInput("Only a target with " + kind + " takes " + keys + ".");
        }
    }

    public boolean isFor(String engineLabel) {
        return serves != null
                && serves.stream()
                        .anyMatch(
                                glob -> engineLabel.matches(Pattern.quote(glob).replace("*", "\\E.*\\Q")));
    }

    /** A url may hold a token. */
    @Override
    public String toString() {
        return "a target";
    }
}
