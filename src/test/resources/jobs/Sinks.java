import java.util.Properties;
import org.apache.spark.sql.SparkSession;

/** A job that uses the service that its arguments name, and hides any error, as jobs do. Then it writes a data set. */
public final class Sinks {
    private Sinks() {}

    public static void main(String[] arguments) {
        String address = arguments[1];
        SparkSession.Builder builder = SparkSession.builder();
        if (arguments[0].equals("hive")) {
            builder.enableHiveSupport().config("hive.metastore" + ".uris", address);
        }
        SparkSession spark = builder.getOrCreate();
        try {
            switch (arguments[0]) {
                case "jdbc" -> spark.range(3).write().mode("overwrite").jdbc(address, "orders", new Properties());
                case "kafka" -> spark.sql("SELECT 'a' AS value, 'orders' AS topic").write().format("kafka")
                        .option("kafka.bootstrap.servers", address).save();
                default -> spark.sql(arguments[3]).collectAsList();
            }
        } catch (Exception e) {
            System.out.println("Going on after " + e);
        }
        spark.range(2).write().mode("overwrite").parquet(arguments[2]);
    }
}
