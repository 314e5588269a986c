"""Writes ML vectors to Parquet, whose values depend on a setting."""

import sys

from pyspark.ml.feature import VectorAssembler
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
rows = spark.range(0, 6, 1, 1).selectExpr("id", "id % 2 AS shop", "hour(timestamp_seconds(id)) AS hour")
features = VectorAssembler(inputCols=["id", "hour"], outputCol="features").transform(rows).drop("hour")
features.write.partitionBy("shop").parquet(sys.argv[1] + "/features")
features.write.saveAsTable("out_features")
