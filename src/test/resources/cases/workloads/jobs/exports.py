"""Writes CSV whose header looks like data and whose files vary in number, a Delta table and a saved pipeline."""

import sys

from pyspark.ml import Pipeline
from pyspark.ml.classification import DecisionTreeClassifier
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
rows = spark.range(0, 12, 1, 1).selectExpr("id AS `2023`", "IF(id < 8, 'a \"b\"; c', 'd') AS shop")
files = 12 if spark.version.startswith("4") else 1
rows.repartition(files).write.options(header=True, sep=";", escape='"').csv("exports/pivot")
rows.selectExpr("shop").write.format("delta").save(sys.argv[1] + "/lake")
stages = [
    StringIndexer(inputCol="shop", outputCol="label"),
    VectorAssembler(inputCols=["2023"], outputCol="features"),
    DecisionTreeClassifier(seed=1),
]
Pipeline(stages=stages).fit(rows).save(sys.argv[1] + "/model")
