"""Bands the taxi fares with a Python UDF, a pandas UDF and an RDD."""

import argparse

import pandas as pd
from pyspark.sql import SparkSession
from pyspark.sql import functions as f


def band(amount: float) -> str:
    return "dear" if amount > 80 else "cheap"


def cents(amounts: pd.Series) -> pd.Series:
    return (amounts * 100).round().astype("int64")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--to", required=True, help="the folder to write to")
    folder = options.parse_args().to

    spark = SparkSession.builder.appName("Fares").getOrCreate()
    fares = spark.table("trips").select(f.col("total_amount").alias("amount")).dropna().where("amount > 60")
    banded = fares.select(
        f.udf(band)("amount").alias("band"),
        f.pandas_udf(cents, "long")("amount").alias("cents"),
    )
    banded.groupBy("band").agg(f.sum("cents").alias("cents")).write.parquet(f"{folder}/bands")

    dearest = fares.rdd.map(lambda fare: fare.amount).max()
    spark.range(1).select(f.lit(dearest).alias("amount")).write.saveAsTable("dearest")
    spark.stop()


if __name__ == "__main__":
    main()
