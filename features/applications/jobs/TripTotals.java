import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.max;

import org.apache.spark.sql.SparkSession;

/** Totals the taxi trips by passenger count. Its one argument is the folder to write to. */
public final class TripTotals {
    private TripTotals() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().appName("Trip totals").getOrCreate();
        spark.table("trips")
                .where(col("trip_distance").gt(1))
                .groupBy("passenger_count")
                .agg(count("*").as("trips"), max("total_amount").as("dearest"))
                .write()
                .parquet(arguments[0] + "/totals");
        spark.stop();
    }
}
