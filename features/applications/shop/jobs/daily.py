"""Totals the orders in the lake by day, and prints the totals."""

import os

from pyspark.sql import SparkSession
from shop import totals_by_day
from tabulate import tabulate

spark = SparkSession.builder.master("local[*]").getOrCreate()
orders = spark.read.csv("s3a://lake/orders", header=True, schema="day DATE, region STRING, amount DECIMAL(9, 2)")
totals = totals_by_day(orders, int(os.environ["LEAST_AMOUNT"]))
totals.write.mode("overwrite").parquet("s3a://lake/totals")
print(tabulate(totals.orderBy("day", "region").collect(), headers=totals.columns))
