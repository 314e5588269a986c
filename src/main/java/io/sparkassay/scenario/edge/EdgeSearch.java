package io.sparkassay.scenario.edge;

import io.sparkassay.compare.rows.Rules;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Case.Twist;
import io.sparkassay.data.generate.Generator;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.EdgeTally;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.check.Doubts;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Variables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tries one query on edge cases, and says what came of it. */
public final class EdgeSearch {
    private static final int MOST_CASES = 3_000;
    private static final int MOST_NAMED = 6;
    private static final int SPOT_CHECKS = 5;

    private final Sides sides;
    private final Variables variables;
    private final Guarantees guarantees;
    private final Acceptances acceptances;
    private final Doubts doubts;

    /** @param remarks further differences, their causes, and doubts */
    record Result(Finding finding, List<Finding> remarks) {}

    public EdgeSearch(Sides sides, Variables variables, Guarantees guarantees, Acceptances acceptances, Doubts doubts) {
        this.sides = sides;
        this.variables = variables;
        this.guarantees = guarantees;
        this.acceptances = acceptances;
        this.doubts = doubts;
    }

    Result of(String name, Reading ours, Reading theirs, Rules rules) {
        if (ours.tables().isEmpty()) {
            throw new Gap(Gap.Reason.NO_ROWS, "The query reads no table, so there are no rows to vary.").skip();
        }
        if (!ours.tables().keySet().equals(theirs.tables().keySet())) {
            throw new Gap(Gap.Reason.NO_ROWS, "The sides read different tables, so they cannot be given the same rows.")
                    .skip();
        }
        // Both sides get the reference's types, as they get its rows.
        Reading alike = new Reading(theirs.query(), theirs.views(), ours.tables());
        return Sandbox.on(
                sides.reference(),
                ours.unlimited(),
                variables.given(),
                reference -> Sandbox.on(
                        sides.candidate(),
                        alike.unlimited(),
                        variables.given(),
                        candidate -> search(name, new SideTrials(reference, candidate, rules))));
    }

    private Result search(String name, SideTrials trials) {
        Reading reading = trials.reference.reading();
        boolean same = reading.equals(trials.candidate.reading());
        Generator.Inputs inputs =
                new Generator.Inputs(reading.tables(), guarantees.plansIn(trials.reference), Map.of(), !same);
        List<Generator> generators = Stream.of(trials.reference, trials.candidate)
                .limit(same ? 1 : 2)
                .map(sandbox -> new Generator(sandbox.plan(sandbox.reading().query()), inputs))
                .toList();
        List<Case> cases = guarantees.keptBy(
                generators.stream()
                        .flatMap(each -> Stream.concat(each.ordinary().stream(), each.edges().stream()))
                        .toList(),
                trials.reference,
                trials.format);
        List<Case> ordinary =
                cases.stream().filter(each -> each.twist().isEmpty()).toList();
        List<Case> edges =
                cases.stream().filter(each -> each.twist().isPresent()).toList();
        if (ordinary.isEmpty()) {
            throw new Gap(
                            Gap.Reason.NO_ROWS,
                            "No row could be made that satisfies the guarantees, so nothing was tried.")
                    .skip();
        }
        Sieve sieve = new Sieve(trials);
        sieve.sift(
                ordinary,
                edges.stream().limit(MOST_CASES).toList(),
                generators.get(0).mostAtOnce());
        sieve.untried.addAll(edges.stream().skip(MOST_CASES).toList());

        EdgeFindings told = new EdgeFindings(
                trials,
                (found, work) -> acceptances.settle(name, found, work, false),
                one -> !guarantees
                        .keptBy(List.of(one), trials.reference, trials.format)
                        .isEmpty());
        List<Finding> remarks = new ArrayList<>();
        sieve.differences().forEach(difference -> remarks.addAll(told.of(difference, edges)));
        EdgeTally tally = new EdgeTally(
                (int) twistsOf(sieve.matched).count(), sieve.failingOnBoth.size() + sieve.unsteady.size());
        List<Finding> failures = remarks.stream()
                .filter(finding -> finding.outcome() == Outcome.FAILS)
                .toList();
        if (!failures.isEmpty()) {
            Finding first = failures.get(0);
            remarks.remove(first);
            String more = failures.size() == 1
                    ? ""
                    : "\nThe edge cases show " + Words.count(failures.size() - 1, "other difference") + " too.";
            String left = sieve.untried.isEmpty()
                    ? ""
                    : "\n" + Words.count(sieve.untried.size(), "case was", "cases were")
                            + " not tried, and may show more.";
            return new Result(
                    first.restated(Outcome.FAILS, first.summary() + more + left).with(tally), remarks);
        }
        if (tally.edgeCases() == 0 && (sieve.matched.isEmpty() || !edges.isEmpty())) {
            return new Result(nothingTried(sieve, trials), remarks);
        }
        remarks.addAll(doubtsAbout(sieve, trials, generators));
        if (generators.stream().anyMatch(Generator::hasATotal)) {
            withoutRows(trials).ifPresent(remarks::add);
        }
        return new Result(passed(sieve, tally), remarks);
    }

    /** A count of zero may be a divisor. No guarantee can say that a table has rows, so this is a doubt and no failure. */
    private static Optional<Finding> withoutRows(SideTrials trials) {
        Disagreement empty = trials.on(List.of());
        if (Set.of(Sieve.MATCH, Sieve.BOTH_FAIL).contains(SideTrials.outcomeOf(empty))) {
            return Optional.empty();
        }
        String how = Stream.of(empty.reference(), empty.candidate())
                .filter(run -> run.record().error().isPresent())
                .map(run -> "the " + run.side().role() + " fails with " + run.failure())
                .findFirst()
                .orElse("their results do not match");
        return Optional.of(Doubt.finding(
                Topic.RESULTS,
                Doubt.Kind.DIFFERS_WITHOUT_ROWS,
                "The sides differ when the tables are empty: " + how
                        + ". The same may happen on a day when no row passes a filter."));
    }

    private static Finding nothingTried(Sieve sieve, SideTrials trials) {
        String why = sieve.failingOnBoth.stream()
                .findFirst()
                .flatMap(one -> trials.on(List.of(one)).reference().record().error())
                .map(error ->
                        "Both sides fail on the generated rows, so no edge case was compared. State what the rows must be like, as in: Given the rows of \"t\" always satisfy \"...\". "
                                + error.sparkMessage())
                .orElse(
                        "The query does not give the same result twice on the same rows, so no edge case was compared. Ignore any column that holds the time or a random number.");
        return new Gap(Gap.Reason.NO_ROWS, why).finding(Topic.RESULTS);
    }

    private static Finding passed(Sieve sieve, EdgeTally tally) {
        Map<String, String> tried = kindsByColumn(sieve.matched);
        List<Block> blocks = new ArrayList<>(List.of(Block.Table.of("What was tried", "column", "values", tried)));
        StringBuilder summary = new StringBuilder(
                "The results match on ordinary generated rows and " + Words.count(tally.edgeCases(), "edge case")
                        + (tried.isEmpty() ? "" : " in " + some(List.copyOf(tried.keySet()))) + ".");
        Map<String, List<Case>> aside = new LinkedHashMap<>();
        aside.put("both sides fail", sieve.failingOnBoth);
        aside.put("the result depends on the order of rows", sieve.unsteady);
        aside.forEach((why, cases) -> {
            if (!cases.isEmpty()) {
                summary.append(" ")
                        .append(Words.count(cases.size(), "case was", "cases were"))
                        .append(" set aside because ")
                        .append(why)
                        .append(".");
                blocks.add(Block.Table.of("Set aside because " + why, "column", "values", kindsByColumn(cases)));
            }
        });
        return Finding.claim(Topic.RESULTS, true, summary.toString(), tally).showing(blocks);
    }

    private List<Finding> doubtsAbout(Sieve sieve, SideTrials trials, List<Generator> generators) {
        List<String> unreached = generators.stream()
                .flatMap(each -> each.unreached().stream())
                .distinct()
                .toList();
        List<String> foreign = generators.stream()
                .flatMap(each -> each.foreign().stream())
                .distinct()
                .toList();
        List<String> guessed = generators.stream()
                .flatMap(each -> each.guessed().stream())
                .distinct()
                .toList();
        Stream<String> aboutRows = Stream.of(
                        Optional.of("Generated rows meet " + some(guessed)
                                        + " only by chance, so some edge cases may not have got through.")
                                .filter(unused -> !guessed.isEmpty()
                                        && unreached.isEmpty()
                                        && trials.isExercised()
                                        && !getThrough(sieve.matched, trials)),
                        Optional.of("No generated row is known to have reached " + some(unreached) + ".")
                                .filter(unused -> !unreached.isEmpty()),
                        Optional.of(
                                        "The generated rows did not get through every filter and join, so some of the query was not tested.")
                                .filter(unused -> unreached.isEmpty() && !trials.isExercised()),
                        Optional.of("The query also reads " + some(foreign)
                                        + ", for which no generated rows could stand in.")
                                .filter(unused -> !foreign.isEmpty()),
                        Optional.of(Words.count(sieve.untried.size(), "edge case was", "edge cases were")
                                        + " not tried. The limits for one query are " + Words.grouped(MOST_CASES)
                                        + " cases and " + Sieve.MOST_RUNS + " runs.")
                                .filter(unused -> !sieve.untried.isEmpty()))
                .flatMap(Optional::stream);
        return Stream.concat(
                        aboutRows.map(why -> Doubt.finding(Topic.RESULTS, Doubt.Kind.UNEXERCISED, why)),
                        trials.firstMatch().stream()
                                .flatMap(
                                        match -> doubts
                                                .about(
                                                        Topic.RESULTS,
                                                        match.reference().record(),
                                                        match.candidate().record())
                                                .stream()))
                .toList();
    }

    /** Tries an even spread of the cases, each with an ordinary value in the place of its hard one. */
    private static boolean getThrough(List<Case> cases, SideTrials trials) {
        List<Case> controls = twistsOf(cases).map(Twist::control).distinct().toList();
        int count = Math.min(controls.size(), SPOT_CHECKS);
        return IntStream.range(0, count).allMatch(i -> trials.getsThrough(controls.get(i * controls.size() / count)));
    }

    private static Map<String, String> kindsByColumn(List<Case> cases) {
        return twistsOf(cases)
                .collect(Collectors.groupingBy(
                        Twist::column,
                        LinkedHashMap::new,
                        Collectors.collectingAndThen(
                                Collectors.mapping(Twist::kind, Collectors.toList()),
                                kinds -> kinds.stream().distinct().collect(Collectors.joining("; ")))));
    }

    private static Stream<Twist> twistsOf(List<Case> cases) {
        return cases.stream().flatMap(each -> each.twist().stream());
    }

    private static String some(List<String> names) {
        Stream<String> first = names.stream().limit(MOST_NAMED).map(name -> Words.shorten(name, 100));
        return Words.list(Stream.concat(
                        first,
                        Stream.of((names.size() - MOST_NAMED) + " more").filter(unused -> names.size() > MOST_NAMED))
                .toList());
    }
}
