package io.sparkassay.timing;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Evidence;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The runs behind a timing. The candidate is kept in full, since a later run may be compared with it. */
public record TimedSides(
        @Nullable String referenceLabel,
        @Nullable List<Double> referenceSeconds,
        @Nullable Double referenceMedian,
        @Nullable Detail reference,
        @Nullable String candidateLabel,
        @Nullable List<Double> candidateSeconds,
        @Nullable Double candidateMedian,
        @Nullable Detail candidate)
        implements Evidence {
    /** All else that was learned of a side. Its metrics go by {@link Metric#key}. */
    public record Detail(
            List<Double> warmUpSeconds,
            boolean settled,
            double mean,
            double standardDeviation,
            double min,
            double max,
            @JsonAnyGetter @JsonAnySetter Map<String, Object> metrics,
            @Nullable String notMeasured,
            @Nullable String work,
            Map<String, String> resources,
            @Nullable String physicalPlan,
            @Nullable String logicalPlan,
            @Nullable String costPlan,
            @Nullable Map<String, String> settings) {
        static Detail of(Measured side, boolean inFull) {
            Runs runs = side.runs();
            Profile.Plans plans = side.profile().plans();
            Map<String, Object> metrics = new TreeMap<>();
            side.profile().metrics().forEach((metric, value) -> metrics.put(metric.key(), value));
            return new Detail(
                    runs.warmUps(),
                    runs.settled(),
                    runs.mean(),
                    runs.standardDeviation(),
                    runs.min(),
                    runs.max(),
                    metrics,
                    side.profile().gap(),
                    side.work(),
                    side.setup().resources(),
                    inFull ? plans.physical() : null,
                    inFull ? plans.logical() : null,
                    inFull ? plans.cost() : null,
                    inFull ? side.setup().settings() : null);
        }

        Profile profile() {
            Map<Metric, Long> known = new EnumMap<>(Metric.class);
            for (Metric metric : Metric.values()) {
                if (metrics.get(metric.key()) instanceof Number value) {
                    known.put(metric, value.longValue());
                }
            }
            return new Profile(
                    known, new Profile.Plans(text(physicalPlan), text(logicalPlan), text(costPlan)), notMeasured);
        }
    }

    static TimedSides of(@Nullable Measured reference, Measured candidate) {
        return new TimedSides(
                reference == null ? null : reference.label(),
                reference == null ? null : reference.runs().timed(),
                reference == null ? null : reference.runs().median(),
                reference == null ? null : Detail.of(reference, false),
                candidate.label(),
                candidate.runs().timed(),
                candidate.runs().median(),
                Detail.of(candidate, true));
    }

    static TimedSides ofRuns(Map<Role, Runs> sides) {
        Function<Role, Optional<List<Double>>> seconds =
                role -> Optional.ofNullable(sides.get(role)).map(Runs::timed);
        return new TimedSides(
                null,
                seconds.apply(Role.REFERENCE).orElse(null),
                null,
                null,
                null,
                seconds.apply(Role.CANDIDATE).orElse(null),
                null,
                null);
    }

    /** Whether the candidate was timed for a later comparison with another run. */
    public boolean isAlone() {
        return candidate != null && reference == null;
    }

    /** The candidate as it was measured, if it was kept in full. */
    public Optional<Measured> measuredCandidate() {
        if (candidate == null) {
            return Optional.empty();
        }
        List<Double> timed = seconds("candidateSeconds", candidateSeconds);
        if (timed.size() < 2) {
            throw AssayException.badInput("\"candidateSeconds\" holds fewer than 2 runs");
        }
        return Optional.of(new Measured(
                text(candidateLabel),
                text(candidate.work()),
                new Runs(seconds("warmUpSeconds", candidate.warmUpSeconds()), candidate.settled(), timed),
                candidate.profile(),
                new Setup(candidate.resources(), Objects.requireNonNullElse(candidate.settings(), Map.of()))));
    }

    private static List<Double> seconds(String key, @Nullable List<Double> values) {
        if (values == null
                || !values.stream().allMatch(value -> value != null && value > 0 && Double.isFinite(value))) {
            throw AssayException.badInput("\"" + key + "\" is not a list of seconds above 0");
        }
        return values;
    }

    private static String text(@Nullable String saved) {
        return Objects.requireNonNullElse(saved, "");
    }
}
