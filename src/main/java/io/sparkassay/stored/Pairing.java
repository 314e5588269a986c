package io.sparkassay.stored;

import io.sparkassay.compare.Comparer;
import io.sparkassay.compare.Comparison;
import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.finding.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares one output of two sides. Each was read alone, as strictly as it is stored. Where that shows a difference,
 * both are read again in one way that suits the two, which either explains it by column or finds the same rows.
 */
public final class Pairing {
    private final BothSides<Side> sides;
    private final Rules rules;
    private final CompareSettings limits;
    private BothSides<Storage> learned = new BothSides<>(new Storage(), new Storage());
    private BothSides<Result> results;
    private final Comparison comparison;

    /**
     * One side's output.
     *
     * @param alone what {@link Contents#read} gave
     */
    public record Side(Contents contents, Result alone) {
        Session session() {
            return alone.source().session();
        }
    }

    /** @param learned what working out the queries showed of how each side is stored */
    record Joint(Supplier<BothSides<String>> queries, BothSides<Storage> learned) {
        Joint(Supplier<BothSides<String>> queries) {
            this(queries, new BothSides<>(new Storage(), new Storage()));
        }
    }

    private record Opened(FileSet files, Session session, Result alone) {
        Format format() {
            return files.format(session);
        }
    }

    private Pairing(BothSides<Side> sides, Rules rules, CompareSettings limits) {
        this.sides = sides;
        this.rules = rules;
        this.limits = limits;
        this.results = sides.map(Side::alone);
        this.comparison = neutrally(this::compare);
    }

    public static Pairing of(Side reference, Side candidate, Rules rules, CompareSettings limits) {
        return new Pairing(new BothSides<>(reference, candidate), rules, limits);
    }

    public Comparison comparison() {
        return comparison;
    }

    /** The rows that were compared. They can be read again only {@link #neutrally}. */
    public BothSides<Result> results() {
        return results;
    }

    public <T> T neutrally(Supplier<T> work) {
        Side reference = sides.reference();
        Side candidate = sides.candidate();
        return reference
                .contents()
                .neutrally(reference.session(), () -> candidate.contents().neutrally(candidate.session(), work));
    }

    /** How the same rows are stored differently. */
    public List<Finding> storageChanges() {
        try {
            BothSides<Storage> both =
                    neutrally(() -> sides.map(side -> side.contents().storage(side.session())));
            return both.reference()
                    .with(learned.reference())
                    .changesTo(both.candidate().with(learned.candidate()));
        } catch (QueryError refused) {
            return List.of(Finding.unverified(
                    Finding.Topic.RESULTS, "How it is stored could not be compared: " + refused.sparkMessage()));
        }
    }

    private Comparison compare() {
        if (sides.reference().contents() instanceof CatalogTable ours
                && sides.candidate().contents() instanceof CatalogTable theirs) {
            pairTables(ours, theirs);
        } else if (sides.reference().contents() instanceof FileSet ours
                && sides.candidate().contents() instanceof FileSet theirs
                && (!areEqual() || isGuessed(ours, sides.reference()) || isGuessed(theirs, sides.candidate()))) {
            pairFiles(ours, theirs);
            alignPartitions(ours.parts(), theirs.parts(), true);
        }
        if (!areEqual()) {
            readFirst(Vectors.jointly(results).stream().toList());
        }
        Rules own = rules.forColumns(
                results.reference().columnNames(), results.candidate().columnNames());
        // Equal text needs no tolerance, and a column of text would refuse one.
        Rules needed = areEqual() && !results.reference().approximate()
                ? new Rules(own.order(), own.relative(), Map.of(), own.ignored(), own.keys())
                : own;
        return Comparer.compareOnce(results.reference(), results.candidate(), needed);
    }

    /** Two guesses could make the same rows of different files. */
    private static boolean isGuessed(FileSet files, Side side) {
        return files.write().isEmpty() && files.format(side.session()) == Format.CSV;
    }

    private boolean areEqual() {
        Result ours = results.reference();
        Result theirs = results.candidate();
        return ours.columnNames().equals(theirs.columnNames())
                && ours.columnTypes().equals(theirs.columnTypes())
                && ours.checksum().equals(theirs.checksum());
    }

    private void pairTables(CatalogTable ours, CatalogTable theirs) {
        Session first = sides.reference().session();
        Session second = sides.candidate().session();
        BothSides<Listing> files = new BothSides<>(ours.visibleFiles(first), theirs.visibleFiles(second));
        boolean text = ours.isText(first) || theirs.isText(second);
        boolean samePartitioning =
                files.reference().partitionColumns().equals(files.candidate().partitionColumns());
        // A catalog gives folders such as day=07 and day=7 the same value.
        boolean otherFolders = samePartitioning
                && !files.reference()
                        .partitionFolders()
                        .equals(files.candidate().partitionFolders());
        if (text || otherFolders) {
            Optional<FileSet> one = ours.asFiles(first);
            Optional<FileSet> other = theirs.asFiles(second);
            boolean alike = samePartitioning
                    && one.isPresent()
                    && other.isPresent()
                    && (!text || one.get().format(first) == other.get().format(second))
                    && ours.columns(first)
                            .catalogString()
                            .equals(theirs.columns(second).catalogString());
            if (alike && !text) {
                results = new BothSides<>(
                        one.get().read(first, limits), other.get().read(second, limits));
            } else if (alike && !areEqual()) {
                pairFiles(one.get(), other.get());
            } else if (!alike && text) {
                results = read(new BothSides<>(ours.query(first), theirs.query(second)));
            }
        }
        alignPartitions(files.reference(), files.candidate(), false);
    }

    private void pairFiles(FileSet ours, FileSet theirs) {
        Opened reference = new Opened(ours, sides.reference().session(), results.reference());
        Opened candidate = new Opened(theirs, sides.candidate().session(), results.candidate());
        Set<Format> formats =
                Stream.of(reference, candidate).map(Opened::format).collect(Collectors.toSet());
        boolean csv = formats.equals(Set.of(Format.CSV));
        boolean json = Set.of(Format.JSON, Format.DOCUMENT).containsAll(formats);
        if (!csv && !json) {
            if (reference.format().isTyped() != candidate.format().isTyped()) {
                readFirst(List.of(new Joint(
                        () -> new BothSides<>(typedLike(reference, candidate), typedLike(candidate, reference)))));
            }
            return;
        }
        if (!readFirst(csv ? asCsv(reference, candidate) : asJson(reference, candidate))) {
            results = read(new BothSides<>(ours.lines(reference.session()), theirs.lines(candidate.session())));
        } else if (!areEqual()) {
            new Fractions(
                            json,
                            Stream.of(ours, theirs)
                                    .flatMap(files -> files.write().map(Write::columns).stream())
                                    .toList(),
                            rules)
                    .in(results)
                    .ifPresent(queries -> results = read(queries));
        }
    }

    private static List<Joint> asCsv(Opened reference, Opened candidate) {
        CsvCells ours = reference.files().cells(reference.session());
        CsvCells theirs = candidate.files().cells(candidate.session());
        return CsvCells.dialectsOf(ours, theirs).stream()
                .map(both ->
                        new Joint(() -> new BothSides<>(ours.query(both.reference()), theirs.query(both.candidate()))))
                .toList();
    }

    private static List<Joint> asJson(Opened reference, Opened candidate) {
        return JsonMembers.jointly(
                        new JsonMembers(reference.files(), reference.session()),
                        new JsonMembers(candidate.files(), candidate.session()))
                .stream()
                .toList();
    }

    private static String typedLike(Opened side, Opened other) {
        return side.format().isTyped()
                ? side.alone().sql()
                : TypedText.query(
                                side.files(),
                                side.session(),
                                other.session().schema(other.alone().sql()))
                        .orElse(side.alone().sql());
    }

    /** Returns whether any of them fits both sides. */
    private boolean readFirst(List<Joint> ways) {
        for (Joint way : ways) {
            try {
                results = read(way.queries().get());
                learned = way.learned();
                return true;
            } catch (QueryError doesNotFit) {
                // What each side gave alone stands, unless a later way fits.
            }
        }
        return false;
    }

    /** Partitioning moves a column to the end, and in a folder makes text of it. */
    private void alignPartitions(Listing ours, Listing theirs, boolean asText) {
        if (ours.partitionColumns().equals(theirs.partitionColumns())) {
            return;
        }
        List<String> moved = Stream.of(ours, theirs)
                .flatMap(parts -> parts.partitionColumns().stream())
                .distinct()
                .toList();
        results = read(results.map(result -> {
            List<String> names = result.columnNames();
            List<String> cells = new ArrayList<>();
            for (int i = 0; i < names.size(); i++) {
                if (!moved.contains(names.get(i))) {
                    cells.add("c" + i + " AS " + Sql.identifier(names.get(i)));
                }
            }
            moved.stream()
                    .filter(names::contains)
                    .forEach(name -> cells.add(
                            (asText ? "CAST(c" + names.indexOf(name) + " AS STRING)" : "c" + names.indexOf(name))
                                    + " AS " + Sql.identifier(name)));
            return "SELECT " + String.join(", ", cells) + " FROM " + Sql.numbered(result.sql(), names.size());
        }));
    }

    private BothSides<Result> read(BothSides<String> queries) {
        return new BothSides<>(
                read(sides.reference(), results.reference(), queries.reference()),
                read(sides.candidate(), results.candidate(), queries.candidate()));
    }

    private Result read(Side side, Result known, String query) {
        return known.sql().equals(query) ? known : Result.of(side.session(), query, limits);
    }
}
