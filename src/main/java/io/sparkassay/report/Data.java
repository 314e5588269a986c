package io.sparkassay.report;

import io.sparkassay.finding.Finding;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Typed reading of a finding's data. A key that is missing, or of another type, is absent. */
record Data(Map<?, ?> values) {
    static Data of(Finding finding) {
        return new Data(finding.data());
    }

    boolean has(String key) {
        return values.get(key) != null;
    }

    boolean is(String key, Object expected) {
        return text(key).filter(expected.toString()::equals).isPresent();
    }

    Optional<String> text(String key) {
        return Optional.ofNullable(values.get(key)).map(Object::toString);
    }

    Optional<Double> number(String key) {
        return values.get(key) instanceof Number number && Double.isFinite(number.doubleValue())
                ? Optional.of(number.doubleValue())
                : Optional.empty();
    }

    List<?> list(String key) {
        return values.get(key) instanceof List<?> list ? list : List.of();
    }

    List<String> texts(String key) {
        return list(key).stream().map(String::valueOf).toList();
    }

    Map<?, ?> map(String key) {
        return values.get(key) instanceof Map<?, ?> map ? map : Map.of();
    }

    List<Data> objects(String key) {
        return list(key).stream()
                .filter(Map.class::isInstance)
                .map(item -> new Data((Map<?, ?>) item))
                .toList();
    }
}
