package io.sparkassay.report;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.finding.Finding;
import io.sparkassay.timing.Claim;
import io.sparkassay.timing.Judgement;
import io.sparkassay.timing.Measured;
import io.sparkassay.timing.Metric;
import io.sparkassay.timing.Profile;
import io.sparkassay.timing.Ratio;
import io.sparkassay.timing.Runs;
import io.sparkassay.timing.Setup;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A timing as it stands in results.json. The candidate is saved in full, since a later run may be compared with it. */
final class TimingData {
    private TimingData() {}

    static Map<String, Object> ofVerdict(Judgement judgement) {
        Map<String, Object> data =
                new LinkedHashMap<>(Map.of("verdict", judgement.verdict().name()));
        data.putAll(ofRatio(judgement.ratio()));
        data.put("threshold", judgement.claim().threshold());
        data.put("improvementThreshold", judgement.claim().gain());
        data.put("claim", judgement.claim().words());
        data.put("limit", judgement.claim().limit());
        data.put("interleaved", judgement.interleaved());
        return data;
    }

    static Map<String, Object> ofRatio(Ratio ratio) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("ratio", ratio.estimate());
        data.put("low", ratio.low());
        if (Double.isFinite(ratio.high())) {
            data.put("high", ratio.high());
        }
        data.put("confidence", ratio.confidence());
        return data;
    }

    static Map<String, Object> ofSide(Role role, Measured side) {
        Map<String, Object> detail = new LinkedHashMap<>();
        detail.put("warmUpSeconds", side.runs().warmUps());
        detail.put("settled", side.runs().settled());
        detail.put("mean", side.runs().mean());
        detail.put("standardDeviation", side.runs().standardDeviation());
        detail.put("min", side.runs().min());
        detail.put("max", side.runs().max());
        new TreeMap<>(side.profile().metrics()).forEach((metric, value) -> detail.put(metric.key(), value));
        if (side.profile().gap() != null) {
            detail.put("notMeasured", side.profile().gap());
        }
        detail.put("work", side.work());
        detail.put("resources", side.setup().resources());
        if (role == Role.CANDIDATE) {
            detail.put("physicalPlan", side.profile().plans().physical());
            detail.put("logicalPlan", side.profile().plans().logical());
            detail.put("costPlan", side.profile().plans().cost());
            detail.put("settings", side.setup().settings());
        }
        Map<String, Object> data = new LinkedHashMap<>();
        data.put(role + "Label", side.label());
        data.put(role + "Seconds", side.runs().timed());
        data.put(role + "Median", side.runs().median());
        data.put(role.toString(), detail);
        return data;
    }

    static boolean holdsACandidate(Finding finding) {
        return finding.topic() == Finding.Topic.TIMING && finding.data().get("candidate") instanceof Map<?, ?>;
    }

    static Measured candidateIn(Map<String, Object> data) {
        Map<?, ?> detail = data.get("candidate") instanceof Map<?, ?> saved ? saved : Map.of();
        List<Double> timed = seconds(data, "candidateSeconds");
        if (timed.size() < 2) {
            throw AssayException.badInput("\"candidateSeconds\" holds fewer than 2 runs");
        }
        Map<Metric, Long> metrics = new EnumMap<>(Metric.class);
        for (Metric metric : Metric.values()) {
            if (detail.get(metric.key()) instanceof Number value) {
                metrics.put(metric, value.longValue());
            }
        }
        Profile.Plans plans =
                new Profile.Plans(text(detail, "physicalPlan"), text(detail, "logicalPlan"), text(detail, "costPlan"));
        return new Measured(
                text(data, "candidateLabel"),
                text(detail, "work"),
                new Runs(seconds(detail, "warmUpSeconds"), Boolean.TRUE.equals(detail.get("settled")), timed),
                new Profile(metrics, plans, detail.get("notMeasured") instanceof String gap ? gap : null),
                new Setup(texts(detail.get("resources")), texts(detail.get("settings"))));
    }

    static Optional<Claim> claimIn(Map<String, Object> data) {
        if (data.get("claim") instanceof String words
                && data.get("limit") instanceof Number limit
                && data.get("threshold") instanceof Number threshold
                && data.get("improvementThreshold") instanceof Number gain) {
            return Optional.of(new Claim(words, limit.doubleValue(), threshold.doubleValue(), gain.doubleValue()));
        }
        return Optional.empty();
    }

    private static List<Double> seconds(Map<?, ?> data, String key) {
        if (data.get(key) instanceof List<?> values && values.stream().allMatch(TimingData::isDuration)) {
            return values.stream().map(value -> ((Number) value).doubleValue()).toList();
        }
        throw AssayException.badInput("\"" + key + "\" is not a list of seconds above 0");
    }

    private static boolean isDuration(@Nullable Object value) {
        return value instanceof Number seconds && seconds.doubleValue() > 0 && Double.isFinite(seconds.doubleValue());
    }

    private static String text(Map<?, ?> data, String key) {
        return data.get(key) instanceof String text ? text : "";
    }

    private static Map<String, String> texts(@Nullable Object saved) {
        Map<String, String> texts = new TreeMap<>();
        if (saved instanceof Map<?, ?> map) {
            map.forEach((key, value) -> texts.put(String.valueOf(key), String.valueOf(value)));
        }
        return texts;
    }
}
