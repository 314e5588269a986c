"""The shop's rules, which its jobs share."""

from pyspark.sql import DataFrame
from pyspark.sql import functions as f


def totals_by_day(orders: DataFrame, least_amount: int) -> DataFrame:
    large = orders.where(f.col("amount") >= least_amount)
    return large.groupBy("day", "region").agg(f.sum("amount").alias("total"))
