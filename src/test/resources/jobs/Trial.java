import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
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
