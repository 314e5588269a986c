import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.DataTypes;

/** A job that does what its arguments say, each as verb:text. */
public final class Trial {
    private Trial() {}

    public static void main(String[] arguments) throws Exception {
        for (String argument : arguments) {
            String[] order = argument.split(":", 2);
            switch (order[0]) {
                case "sql" -> spark().sql(order[1]).collectAsList();
                case "try" -> attempt(order[1]);
                case "udf" -> spark().udf().register(order[1], (UDF1<Long, Long>) id -> id + 1, DataTypes.LongType);
                case "rdd" -> context().parallelize(List.of(1, 2), 2).count();
                case "halt" -> haltAnExecutorOnce(order[1]);
                case "load" -> Class.forName(order[1], true, Thread.currentThread().getContextClassLoader());
                case "new" -> spark().range(3).write().parquet(order[1]);
                case "stream" -> stream(order[1]);
                case "slowly" -> writeSlowly(order[1]);
                case "hang" -> hang(order[1]);
                default -> throw new IllegalArgumentException(argument);
            }
        }
    }

    private static SparkSession spark() {
        return SparkSession.builder().getOrCreate();
    }

    private static JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(org.apache.spark.SparkContext.getOrCreate());
    }

    private static void attempt(String sql) {
        try {
            spark().sql(sql).collectAsList();
        } catch (Exception expected) {
            System.out.println("Going on without " + sql);
        }
    }

    /** From the folder "in" to the folder "out", with a checkpoint beside them. */
    private static void stream(String folder) throws Exception {
        spark().readStream().schema("id INT").csv(folder + "/in")
                .writeStream().option("checkpointLocation", folder + "/checkpoint").trigger(Trigger.AvailableNow())
                .start(folder + "/out").awaitTermination();
    }

    /** Overwrites the folder, and never gets past the middle of its rows. */
    private static void writeSlowly(String folder) {
        spark().udf().register("slow", (UDF1<Long, Long>) id -> {
            if (id == 1000) {
                Thread.sleep(600_000);
            }
            return id;
        }, DataTypes.LongType);
        spark().range(0, 2000, 1, 1).selectExpr("slow(id) AS id").write().mode("overwrite").csv(folder);
    }

    private static void haltAnExecutorOnce(String marker) {
        context().parallelize(List.of(1), 1).foreach(row -> {
            if (Path.of(marker).toFile().createNewFile()) {
                Runtime.getRuntime().halt(52);
            }
        });
    }

    /** Leaves an orphan that ignores Ctrl-C, writes its id and its own to the file, and never ends. */
    private static void hang(String file) throws Exception {
        Process parent = new ProcessBuilder("sh", "-c", "trap '' INT HUP; sleep 600 >/dev/null 2>&1 & echo $!").start();
        String orphan = new String(parent.getInputStream().readAllBytes()).strip();
        parent.waitFor();
        Path partial = Files.writeString(Path.of(file + ".partial"), orphan + "\n" + ProcessHandle.current().pid());
        System.out.println("Hanging now");
        Files.move(partial, Path.of(file));
        Thread.sleep(600_000);
    }
}
