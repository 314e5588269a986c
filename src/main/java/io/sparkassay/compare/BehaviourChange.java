package io.sparkassay.compare;

import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One side failed where the other answered.
 *
 * @param settings those that may be the cause, the likeliest first
 */
public record BehaviourChange(Role failed, QueryError error, Optional<Long> rowsOfTheOther, List<Setting> settings) {
    private static final String ANSI = "spark.sql.ansi.enabled";
    private static final String NOT_SHOWN = "not shown";
    private static final Pattern KEY = Pattern.compile("\\bspark(\\.\\w+){2,}");
    private static final Pattern BEARS_ON_RESULTS =
            Pattern.compile("spark\\.sql\\.(ansi|legacy|session|case|storeAssign|mapKey|decimal|timestampType).*");

    /**
     * A setting on both sides.
     *
     * @param named whether Spark's error names it
     */
    public record Setting(String key, String reference, String candidate, boolean named) {
        public boolean differs() {
            return !reference.equals(candidate);
        }
    }

    public static BehaviourChange of(
            Role failed, QueryError error, Optional<Result> ofTheOther, Session reference, Session candidate) {
        List<String> named = KEY.matcher(error.sparkMessage())
                .results()
                .map(MatchResult::group)
                .toList();
        // Spark 4 has stopped naming ANSI mode in some errors, and a default is not among the settings that are set.
        Stream<String> usual = Stream.of(reference.settings(), candidate.settings())
                .map(Map::keySet)
                .flatMap(keys -> keys.stream().filter(BEARS_ON_RESULTS.asMatchPredicate()));
        List<Setting> settings = Stream.concat(Stream.concat(named.stream(), Stream.of(ANSI)), usual)
                .distinct()
                .map(key -> new Setting(key, valueOf(key, reference), valueOf(key, candidate), named.contains(key)))
                .filter(setting -> setting.named() || setting.differs())
                .toList();
        return new BehaviourChange(failed, error, ofTheOther.map(Result::rows), settings);
    }

    /** The reference's values of ANSI mode and of the settings that the candidate's error names, where they differ. */
    public static Map<String, String> settingsToAvoid(QueryError error, Session reference, Session candidate) {
        return of(Role.CANDIDATE, error, Optional.empty(), reference, candidate).settings().stream()
                .filter(setting ->
                        setting.differs() && (setting.named() || setting.key().equals(ANSI)))
                .filter(setting -> !List.of(NOT_SHOWN, "<undefined>").contains(setting.reference()))
                .collect(Collectors.toMap(Setting::key, Setting::reference));
    }

    /** SET, unlike a lookup with a fallback, gives the server's own default. */
    private static String valueOf(String key, Session session) {
        try {
            return Secrets.isSecretKey(key)
                    ? Secrets.MASK
                    : session.execute("SET `" + key + "`").get(0).getString(1);
        } catch (QueryError hidden) {
            return NOT_SHOWN;
        }
    }
}
