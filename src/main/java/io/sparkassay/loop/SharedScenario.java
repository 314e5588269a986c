package io.sparkassay.loop;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.RunOptions;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.CheckFailed;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.verdict.Ending;
import io.sparkassay.verdict.Problem;
import io.sparkassay.verdict.ScenarioResult;
import io.sparkassay.verdict.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A scenario that several shards ran, each on its own share of its folders' files. */
record SharedScenario(List<Share> shares, RunOptions options) {
    /** The scenario as one shard has it. */
    record Share(ShardRun run, ScenarioResult scenario) {
        Stream<Journal.Folder> folders() {
            return run.all(Journal.Folder.class)
                    .filter(folder -> folder.scenario().equals(scenario.id()));
        }

        Stream<Journal.OfFile> filesOf(int step) {
            return run.all(Journal.OfFile.class)
                    .filter(file -> file.scenario().equals(scenario.id()) && file.step() == step);
        }

        /** How it ended for any reason but what it made of its own files, which is judged anew. */
        Ending endingApartFromItsFiles() {
            Problem problem = scenario.problem();
            return problem == null
                            || scenario.findings().stream()
                                    .anyMatch(found -> found.has(FolderClaim.OfAShard.class)
                                            && problem.message().startsWith(found.summary()))
                    ? Ending.PASSED
                    : new Ending(scenario.status(), problem);
        }
    }

    /** As in one whole run, a claim that fails ends the scenario, whatever the shards that upheld it went on to do. */
    ScenarioResult whole() {
        if (shares.size() == 1 && shares.get(0).folders().findAny().isEmpty()) {
            return shares.get(0).scenario();
        }
        Share worst = shares.stream()
                .min(Comparator.comparingInt(share -> gravity(share.endingApartFromItsFiles())))
                .orElseThrow();
        List<Finding> findings = otherFindings(worst);
        List<ScenarioResult.Step> steps = new ArrayList<>(worst.scenario().steps());
        for (Journal.Folder folder : folders()) {
            Status status = judge(folder, findings);
            if (folder.step() < steps.size() && steps.get(folder.step()).status() != Status.BROKEN) {
                steps.set(
                        folder.step(),
                        new ScenarioResult.Step(steps.get(folder.step()).text(), status));
            }
            if (status.isRed()) {
                IntStream.range(folder.step() + 1, steps.size())
                        .forEach(i -> steps.set(
                                i, new ScenarioResult.Step(steps.get(i).text(), Status.SKIPPED)));
                break;
            }
        }
        Ending ending = Ending.judge(findings, worst.endingApartFromItsFiles(), options);
        ScenarioResult one = worst.scenario();
        double seconds = shares.stream()
                .mapToDouble(share -> share.scenario().seconds())
                .max()
                .orElseThrow();
        return new ScenarioResult(
                one.id(),
                one.name(),
                one.origin(),
                ending.status(),
                ending.problem(),
                one.startedAt(),
                seconds,
                steps,
                findings);
    }

    private static int gravity(Ending ending) {
        return List.of(Status.BROKEN, Status.FAILED, Status.SKIPPED, Status.PASSED)
                .indexOf(ending.status());
    }

    /** All of one shard's, and whatever another holds against the scenario or knows of its data. */
    private List<Finding> otherFindings(Share base) {
        Predicate<Finding> isOther =
                found -> !found.has(FolderClaim.OfAShard.class) && !found.has(Accepted.Unused.class);
        List<Finding> findings =
                base.scenario().findings().stream().filter(isOther).collect(Collectors.toCollection(ArrayList::new));
        Set<String> told = findings.stream().map(Finding::summary).collect(Collectors.toSet());
        shares.stream()
                .flatMap(share -> share.scenario().findings().stream())
                .filter(isOther)
                .filter(found -> found.topic() == Topic.DATA
                        || (found.outcome() != Outcome.HOLDS && found.outcome() != Outcome.NOTE))
                .filter(found -> told.add(found.summary()))
                .forEach(findings::add);
        base.scenario()
                .evidence(Accepted.Unused.class)
                .filter(unused -> shares.stream()
                        .allMatch(share ->
                                share.scenario().evidence(Accepted.Unused.class).anyMatch(unused::equals)))
                .forEach(unused -> findings.add(unused.finding("in this run")));
        return findings;
    }

    private Collection<Journal.Folder> folders() {
        Map<Integer, Journal.Folder> byStep = new TreeMap<>();
        shares.forEach(share -> share.folders().forEach(folder -> {
            if (!byStep.computeIfAbsent(folder.step(), unused -> folder).equals(folder)) {
                throw AssayException.badInput("The SQL files of \""
                        + share.scenario().title() + "\" in " + share.run().folder()
                        + " are not those of an earlier shard. Run every shard on the same files.");
            }
        }));
        return byStep.values();
    }

    /** Adds what all the shards found of a folder, and returns the status of its step. */
    private Status judge(Journal.Folder folder, List<Finding> findings) {
        Map<Integer, Screening.Part> byPlace = new TreeMap<>();
        shares.forEach(share -> share.filesOf(folder.step())
                .forEach(file -> byPlace.put(
                        file.place(), file.partIn(share.run().start().startedAt()))));
        Screening screening = folder.claim().screening();
        byPlace.values().forEach(screening::add);
        if (byPlace.size() < folder.files()) {
            findings.add(Finding.unverified(
                            folder.claim().topic(),
                            "The shards finished only " + byPlace.size() + " of " + Words.count(folder.files(), "file")
                                    + ".")
                    .asCheck());
            findings.addAll(screening.unfinished());
            return Status.SKIPPED;
        }
        Finding total = folder.claim().total(screening).asCheck();
        findings.add(total);
        findings.addAll(screening.details(total));
        return total.outcome() == Outcome.FAILS
                ? Ending.by(new CheckFailed(total)).status()
                : total.upheld() ? Status.PASSED : Status.SKIPPED;
    }
}
