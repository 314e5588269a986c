"""Collects a set, whose order differs between releases."""

import sys

from pyspark.sql import SparkSession, functions

spark = SparkSession.builder.getOrCreate()
tags = spark.range(0, 10, 1, 1).selectExpr("id % 2 AS shop", "id").groupBy("shop")
tags.agg(functions.collect_set("id").alias("items")).write.json(sys.argv[1] + "/tags")
