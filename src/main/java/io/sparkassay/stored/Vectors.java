package io.sparkassay.stored;

import io.sparkassay.compare.Result;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.config.Cache;
import io.sparkassay.connect.Schemas;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads ML vectors by their values. Spark stores each as sparse or dense, and releases choose differently. */
final class Vectors {
    /** Both forms become the sparse one, since a dense one may have millions of entries. */
    private static final String BY_VALUE = """
            IF(%1$s IS NULL, NULL, named_struct(
              'size', IF(%1$s.type = 0, %1$s.size, size(%1$s.`values`)),
              'indices', array_compact(transform(%1$s.`values`, (v, i) -> IF(v = 0, NULL, IF(%1$s.type = 0, %1$s.indices[i], i)))),
              'values', filter(%1$s.`values`, v -> v <> 0)))""";

    private Vectors() {}

    /** Empty unless the sides have another number of sparse vectors in some column, which is then reported. */
    static Optional<Pairing.Joint> jointly(BothSides<Result> results) {
        List<String> names = results.reference().columnNames();
        boolean mayHaveAny =
                results.reference().columnTypes().stream().anyMatch(type -> type.contains("indices:array<int>"));
        if (!mayHaveAny || !names.equals(results.candidate().columnNames())) {
            return Optional.empty();
        }
        BothSides<List<Integer>> places = results.map(Vectors::placesIn);
        if (places.reference().isEmpty() || !places.reference().equals(places.candidate())) {
            return Optional.empty();
        }
        BothSides<String> views = results.map(result -> unwrapped(result, places.reference()));
        BothSides<Storage> learned = results.map(result -> new Storage());
        List<String> cells = new ArrayList<>();
        boolean any = false;
        for (int i = 0; i < names.size(); i++) {
            String cell = "c" + i;
            if (places.reference().contains(i)) {
                String ours = countSparse(results.reference(), views.reference(), cell);
                String theirs = countSparse(results.candidate(), views.candidate(), cell);
                String fact = "number of sparse vectors in \"" + names.get(i) + "\"";
                learned.reference().with(fact, ours);
                learned.candidate().with(fact, theirs);
                any |= !ours.equals(theirs);
                cell = ours.equals(theirs) ? cell : BY_VALUE.formatted(cell);
            }
            cells.add(cell + " AS " + Sql.identifier(names.get(i)));
        }
        Pairing.Joint byValue = new Pairing.Joint(
                () -> views.map(view -> "SELECT " + String.join(", ", cells) + " FROM " + view), learned);
        return any ? Optional.of(byValue) : Optional.empty();
    }

    private static List<Integer> placesIn(Result result) {
        Session session = result.source().session();
        StructField[] fields = Schemas.of(session, Sql.title(result.sql()), session.query(result.sql()))
                .fields();
        return IntStream.range(0, fields.length)
                .filter(i -> fields[i].dataType() instanceof StructType
                        && Schemas.userDefinedType(fields[i])
                                .filter(name -> name.endsWith(".VectorUDT"))
                                .isPresent())
                .boxed()
                .toList();
    }

    /** A view whose columns are c0, c1 and so on. SQL has no way to look inside a user-defined type. */
    private static String unwrapped(Result result, List<Integer> vectors) {
        Session session = result.source().session();
        String view = "assay_vectors_" + Cache.digest(result.sql());
        String[] names = IntStream.range(0, result.columnNames().size())
                .mapToObj(i -> "c" + i)
                .toArray(String[]::new);
        Column[] columns = IntStream.range(0, names.length)
                .mapToObj(i -> vectors.contains(i)
                        ? functions.unwrap_udt(functions.col(names[i])).as(names[i])
                        : functions.col(names[i]))
                .toArray(Column[]::new);
        session.perform(
                Sql.title(result.sql()),
                () -> session.query(result.sql()).toDF(names).select(columns).createOrReplaceTempView(view));
        return view;
    }

    private static String countSparse(Result result, String view, String cell) {
        return String.valueOf(result.source()
                .session()
                .execute("SELECT count_if(" + cell + ".type = 0) FROM " + view)
                .get(0)
                .getLong(0));
    }
}
