package io.sparkassay.cause;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SearchTest {
    private static final List<Change> SWITCHES = IntStream.range(0, 200)
            .mapToObj(i -> new Change("key" + i, "true", ""))
            .toList();
    private static final List<List<Change>> GROUPS =
            List.of(SWITCHES.subList(0, 30), SWITCHES.subList(30, 80), SWITCHES.subList(80, 200));

    @Test
    void anyOneCauseAmongTwoHundredTakesAtMostThirteenTrials() {
        for (Change cause : SWITCHES) {
            AtomicInteger trials = new AtomicInteger();
            Search search = new Search(changes -> {
                trials.incrementAndGet();
                return changes.contains(cause) ? Search.MATCH : "differs";
            });

            assertThat(search.among(GROUPS)).contains(List.of(cause));
            assertThat(trials).hasValueLessThanOrEqualTo(13);
        }
    }

    @Property(seed = "16", tries = 300)
    void twoCausesAreFoundBesideASwitchThatBreaksTheWork(@ForAll long seed) {
        List<Change> drawn = new Random(seed)
                .ints(0, 200)
                .distinct()
                .limit(3)
                .mapToObj(SWITCHES::get)
                .toList();
        Search search = new Search(changes -> {
            if (changes.contains(drawn.get(2))) {
                return "broken";
            }
            return !changes.contains(drawn.get(0))
                    ? "first error"
                    : changes.contains(drawn.get(1)) ? Search.MATCH : "second error";
        });

        assertThat(search.among(GROUPS).orElseThrow()).containsExactlyInAnyOrder(drawn.get(0), drawn.get(1));
    }

    @Test
    void nothingIsBlamedWhereNothingHelpsOrNothingIsWrong() {
        assertThat(new Search(changes -> "differs").among(GROUPS)).isEmpty();
        assertThat(new Search(changes -> Search.MATCH).among(GROUPS)).isEmpty();
    }

    @Test
    void switchesThatEachRestoreTheMatchAreAllNamed() {
        List<Change> either = List.of(SWITCHES.get(5), SWITCHES.get(150));
        Search search = new Search(changes -> Collections.disjoint(changes, either) ? "differs" : Search.MATCH);

        assertThat(search.alternatives(search.among(GROUPS).orElseThrow(), either.get(0), SWITCHES))
                .containsExactly(either.get(1));
    }

    @Property(seed = "17", tries = 100)
    void shrinkingKeepsJustTheRowsThatMatter(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int needed) {
        List<Integer> guilty = new Random(seed)
                .ints(0, 2000)
                .distinct()
                .limit(needed)
                .sorted()
                .boxed()
                .toList();

        assertThat(Shrinker.shrink(
                        IntStream.range(0, 2000).boxed().toList(), rows -> rows.containsAll(guilty), () -> true))
                .isEqualTo(guilty);
    }
}
