package io.sparkassay.finding;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What is known of a part of some work, and why there may be more of it. */
public record Seen<T>(List<T> items, List<Gap> gaps) {
    public static <T> Seen<T> whole(List<? extends T> items) {
        return new Seen<>(List.copyOf(items), List.of());
    }

    public static <T> Seen<T> nothing(Gap gap) {
        return new Seen<>(List.of(), List.of(gap));
    }

    public static <T> Seen<T> together(Stream<Seen<T>> parts) {
        List<Seen<T>> all = parts.toList();
        return new Seen<>(
                all.stream().flatMap(part -> part.items.stream()).toList(),
                all.stream().flatMap(part -> part.gaps.stream()).distinct().toList());
    }

    public Seen<T> with(List<Gap> more) {
        return new Seen<>(
                items, Stream.concat(more.stream(), gaps.stream()).distinct().toList());
    }

    public Optional<Gap> gap() {
        return gaps.stream().findFirst();
    }

    public boolean lacksFor(Gap.Reason reason) {
        return gaps.stream().anyMatch(gap -> gap.gap() == reason);
    }
}
