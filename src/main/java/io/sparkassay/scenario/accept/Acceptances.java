package io.sparkassay.scenario.accept;

import io.sparkassay.cause.CauseEvidence;
import io.sparkassay.finding.Accepted;
import io.sparkassay.finding.Accepted.Entry;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Shortage;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.rerun.CauseSearch;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.stored.StorageChange;
import io.sparkassay.stored.StorageChanges;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;

/** The differences that a scenario accepts. Each is accepted for one query and one cause, and nothing else with it. */
public final class Acceptances {
    /** The name of a result that is not one of many. */
    public static final String THE_RESULT = "";

    /** What follows a file's name in that of its statement, its cell or its output. */
    private static final Pattern AFTER_THE_FILE = Pattern.compile(" > | #(?=\\d+$)|(?<=\\.\\w{1,5}), ");

    private static final Pattern OF_A_FOLDER = Pattern.compile("(?i)\\.(sql|py|ipynb)\\b");

    private final ScenarioState scenario;
    private final CauseSearch causes;
    private final Set<Entry> entries = new LinkedHashSet<>();
    private final Set<Entry> matchedWithout = new HashSet<>();
    private List<String> namesOfTheWork = List.of();

    public Acceptances(ScenarioState scenario, CauseSearch causes) {
        this.scenario = scenario;
        this.causes = causes;
    }

    public void add(List<List<String>> table) {
        if (entries.isEmpty()) {
            scenario.closers().push(Closers.Turn.FILES, this::reportUnused);
        }
        entries.addAll(AcceptanceTable.read(table));
    }

    /** The scenario's own name comes first, and then those of the files that it runs. */
    public void knowTheWorkAs(List<String> names) {
        namesOfTheWork = names;
    }

    /** Whether all that was accepted in these findings of an earlier run is still accepted. */
    public boolean stillAccept(Stream<Finding> earlier) {
        return acceptedIn(earlier).allMatch(entry -> entries.contains(entry) && !entry.hasEnded());
    }

    public void noteMatch(String name) {
        matchedWithout.addAll(about(name));
    }

    /**
     * Settles a difference. The first finding is the difference, accepted or with the rows that would accept it. The
     * cause of one that fails comes after it.
     */
    public List<Finding> settle(String name, Finding difference, Disagreement work, boolean reproduce) {
        Proof proof = new Proof(work, scenario.settings().compare());
        List<Entry> named = difference.has(Shortage.class) ? List.of() : about(name);
        List<Entry> inDate = named.stream().filter(entry -> !entry.hasEnded()).toList();
        StringBuilder summary = new StringBuilder(difference.summary());
        if (!inDate.isEmpty()) {
            Duration allowance = Duration.ofSeconds(scenario.settings().causes().budgetSeconds());
            Proof.Ruling ruling = scenario.limit().extendedBy(allowance, () -> proof.of(inDate));
            if (!ruling.needed().isEmpty()) {
                Finding told = difference.restated(difference.outcome(), (summary + " " + ruling.remark()).strip());
                return List.of(new Accepted(ruling.needed()).of(told).with(new Accepted.WorksWith(ruling.settings())));
            }
            summary.append(" It is not accepted as ")
                    .append(Words.list(
                            inDate.stream().map(Entry::cause).distinct().toList()))
                    .append(": ")
                    .append(StringUtils.stripEnd(ruling.remark(), "."))
                    .append('.');
        }
        named.stream()
                .filter(Entry::hasEnded)
                .forEach(entry ->
                        summary.append(" The acceptance of " + entry.cause() + " ended on " + entry.until() + "."));
        Finding told = difference.restated(difference.outcome(), summary.toString());
        if (told.outcome() != Outcome.FAILS) {
            return List.of(told);
        }
        Optional<Finding> cause =
                causes.explain(work, reproduce && scenario.settings().causes().reproducer());
        List<String> acceptable = difference.has(Shortage.class) ? List.of() : causesOf(work, proof, cause);
        return Stream.concat(Stream.of(offering(told, name, acceptable)), cause.stream())
                .toList();
    }

    /** The doubt that the same rows are stored differently, less the changes that are accepted. */
    public List<Finding> settle(String name, StorageChanges changes) {
        List<Entry> named =
                about(name).stream().filter(entry -> !entry.hasEnded()).toList();
        Map<Boolean, List<StorageChange>> byAcceptance = changes.storageChanges().stream()
                .collect(Collectors.partitioningBy(
                        change -> named.stream().anyMatch(entry -> new Cause(entry.cause()).is(change))));
        List<Finding> found = new ArrayList<>();
        byAcceptance.forEach((isAccepted, some) -> {
            if (isAccepted && !some.isEmpty()) {
                List<Entry> used = named.stream()
                        .filter(entry -> some.stream().anyMatch(new Cause(entry.cause())::is))
                        .toList();
                found.add(new Accepted(used).of(new StorageChanges(some).finding()));
            } else if (!some.isEmpty()) {
                found.add(new StorageChanges(some).doubt());
            }
        });
        return found;
    }

    private Finding offering(Finding difference, String name, List<String> acceptable) {
        if (acceptable.isEmpty()) {
            return difference;
        }
        String query = name.equals(THE_RESULT)
                ? namesOfTheWork.stream()
                        .findFirst()
                        .filter(own -> !own.isEmpty())
                        .orElse("*")
                : name;
        return difference.with(Accepted.Offer.of(query, acceptable));
    }

    /** The narrowest names for a difference: its confirmed settings, or else its errors, or else its columns. */
    private static List<String> causesOf(Disagreement work, Proof proof, Optional<Finding> cause) {
        List<String> settings = cause.flatMap(found -> found.evidence(CauseEvidence.class))
                .map(CauseEvidence::restoredBy)
                .orElse(List.of());
        if (!settings.isEmpty()) {
            return List.of(String.join(" and ", settings));
        }
        return Stream.concat(
                        proof.errorsOfOneSide().stream().flatMap(error -> error.errorClass().stream()),
                        work
                                .comparison()
                                .filter(compared -> compared.reference().rows()
                                                == compared.candidate().rows()
                                        && !compared.onlyOrder())
                                .stream()
                                .flatMap(compared -> compared.differingColumns().stream())
                                .map(Cause::ofColumn))
                .distinct()
                .toList();
    }

    /** A row for a file also serves its statements and outputs, and one for an output serves it in any file. */
    private List<Entry> about(String name) {
        List<String> names = new ArrayList<>(name.equals(THE_RESULT) ? namesOfTheWork : List.of(name));
        if (!OF_A_FOLDER.matcher(name).find()) {
            namesOfTheWork.stream().skip(1).forEach(names::add);
        }
        Matcher after = AFTER_THE_FILE.matcher(name);
        if (after.find()) {
            names.add(name.substring(0, after.start()));
        }
        if (name.contains(" > ")) {
            names.add(name.substring(name.indexOf(" > ") + 3));
        }
        return entries.stream()
                .filter(entry -> names.stream().anyMatch(each -> FilenameUtils.wildcardMatch(each, entry.query())))
                .toList();
    }

    /** After a failure some work was never done, so only the rows whose queries matched are known to be of no use. */
    private void reportUnused(Health health) {
        Findings findings = scenario.findings();
        Set<Entry> used = acceptedIn(findings.all().stream()).collect(Collectors.toSet());
        String place = scenario.options().shard() == null ? "in this run" : "in this shard";
        entries.stream()
                .filter(entry -> !used.contains(entry))
                .filter(entry -> health == Health.PASSED || entry.hasEnded() || matchedWithout.contains(entry))
                .forEach(entry -> findings.add(new Accepted.Unused(entry).finding(place)));
    }

    private static Stream<Entry> acceptedIn(Stream<Finding> findings) {
        return findings.flatMap(finding -> finding.evidence(Accepted.class).stream())
                .flatMap(each -> each.accepted().stream());
    }
}
