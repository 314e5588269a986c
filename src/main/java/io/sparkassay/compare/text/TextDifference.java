package io.sparkassay.compare.text;

import io.sparkassay.finding.Block;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How the text of two runs differs. Lines are paired in any order: first those that are equal, then those that are once masked. */
public final class TextDifference {
    private static final int MOST_SHOWN = 200;
    private static final int WIDEST_SHOWN = 500;

    /** The masks' patterns take long on a very long line, so one is compared as it stands. */
    private static final int WIDEST_MASKED = 10_000;

    private final Lines all;
    private final Lines unequal;
    private final Lines differing;
    private final UnaryOperator<String> ours;
    private final UnaryOperator<String> theirs;

    private record Lines(List<String> reference, List<String> candidate) {
        /** Those that have no partner with the same key. */
        Lines unpaired(UnaryOperator<String> ours, UnaryOperator<String> theirs) {
            return new Lines(without(reference, ours, candidate, theirs), without(candidate, theirs, reference, ours));
        }

        int size() {
            return Math.max(reference.size(), candidate.size());
        }
    }

    private TextDifference(Lines all, Transcript reference, Transcript candidate) {
        this.all = all;
        this.ours = masking(reference);
        this.theirs = masking(candidate);
        this.unequal = all.unpaired(line -> line, line -> line);
        this.differing = unequal.unpaired(ours, theirs);
    }

    /** Of what two jobs printed, without the chatter of their libraries. */
    public static TextDifference ofPrinted(Transcript reference, Transcript candidate) {
        return new TextDifference(
                new Lines(Chatter.removedFrom(reference.lines()), Chatter.removedFrom(candidate.lines())),
                reference,
                candidate);
    }

    public static TextDifference ofFiles(Transcript reference, Transcript candidate) {
        return new TextDifference(new Lines(reference.lines(), candidate.lines()), reference, candidate);
    }

    /** The lines of the side that has more. */
    public int lines() {
        return all.size();
    }

    public int differingLines() {
        return differing.size();
    }

    /** Those that agree only once their times, ids and versions are masked. */
    public int maskedLines() {
        return unequal.size() - differing.size();
    }

    public boolean differsOnlyInOrder() {
        return differing.size() == 0
                && IntStream.range(0, all.size()).anyMatch(i -> {
                    String reference = all.reference().get(i);
                    String candidate = all.candidate().get(i);
                    return !reference.equals(candidate)
                            && !ours.apply(reference).equals(theirs.apply(candidate));
                });
    }

    /** The rows that the reference printed as {@code show} or {@code collect} give them. */
    public long rows() {
        List<String> lines = all.reference();
        long headers =
                lines.stream().filter(line -> line.matches("\\+-[-+]*\\+")).count() / 3;
        return lines.stream()
                        .filter(line -> (headers > 0 && line.matches("\\|.*\\|")) || line.matches(".*\\bRow\\(.*"))
                        .count()
                - headers;
    }

    /** Whether the reference printed any number but a time, an id or a version. */
    public boolean hasNumbers() {
        return all.reference().stream().map(ours).anyMatch(line -> line.chars().anyMatch(Character::isDigit));
    }

    /** The first line that each side has alone, as one sentence. */
    public String firstDifference() {
        return "The reference has " + first(differing.reference()) + " where the candidate has "
                + first(differing.candidate()) + ".";
    }

    /** The lines that differ, or else those that agree only once masked. */
    public List<Block> sideBySide(String title) {
        Lines shown = differing.size() > 0 ? differing : unequal;
        return shown.size() == 0
                ? List.of()
                : List.of(new Block.SideBySide(
                        title, code("reference", shown.reference()), code("candidate", shown.candidate())));
    }

    private static String first(List<String> lines) {
        return lines.isEmpty() ? "nothing" : "\"" + Words.shorten(lines.get(0), 120) + "\"";
    }

    private static Block.Code code(String side, List<String> lines) {
        return new Block.Code(
                side,
                lines.stream()
                                .limit(MOST_SHOWN)
                                .map(line -> line.length() > WIDEST_SHOWN ? Words.shorten(line, WIDEST_SHOWN) : line)
                                .collect(Collectors.joining("\n"))
                        + (lines.size() > MOST_SHOWN
                                ? "\nand " + Words.count(lines.size() - MOST_SHOWN, "more line")
                                : ""));
    }

    private static UnaryOperator<String> masking(Transcript text) {
        Masks masks = new Masks(text.origin());
        Map<String, String> known = new HashMap<>();
        return line -> line.length() > WIDEST_MASKED ? line : known.computeIfAbsent(line, masks::on);
    }

    private static List<String> without(
            List<String> lines, UnaryOperator<String> key, List<String> others, UnaryOperator<String> othersKey) {
        Map<String, Integer> partners = new HashMap<>();
        others.forEach(line -> partners.merge(othersKey.apply(line), 1, Integer::sum));
        List<String> alone = new ArrayList<>();
        for (String line : lines) {
            if (partners.merge(key.apply(line), -1, Integer::sum) < 0) {
                alone.add(line);
            }
        }
        return alone;
    }
}
