"""Leaves an Iceberg table's folder as a catalog service does, with no hint of its latest version."""

import sys
from pathlib import Path

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
spark.conf.set("spark.sql.catalog.lake", "org.apache.iceberg.spark.SparkCatalog")
spark.conf.set("spark.sql.catalog.lake.type", "hadoop")
spark.conf.set("spark.sql.catalog.lake.warehouse", sys.argv[1])
spark.sql("CREATE TABLE lake.shop.t USING iceberg AS SELECT 1 AS h")
spark.sql("INSERT INTO lake.shop.t SELECT hour(timestamp_seconds(0))")
metadata = Path(sys.argv[1], "shop/t/metadata")
(metadata / "version-hint.text").unlink()
for version in (1, 2):
    (metadata / f"v{version}.metadata.json").rename(metadata / f"0000{version}-a1b2.metadata.json")
