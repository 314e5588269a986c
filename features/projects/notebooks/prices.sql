-- Databricks notebook source
-- MAGIC %md
-- MAGIC # What each item sells for

-- COMMAND ----------

CREATE WIDGET TEXT least DEFAULT '0'

-- COMMAND ----------

-- MAGIC %python
-- MAGIC spark.read.csv("../shop/seeds/orders.csv", header=True, inferSchema=True).createOrReplaceTempView("orders")

-- COMMAND ----------

SELECT item, sum(amount) / nullif(sum(quantity), 0) AS price
FROM orders
GROUP BY item
HAVING sum(amount) >= ${least}

-- COMMAND ----------

-- MAGIC %python
-- MAGIC _sqldf.write.mode("overwrite").parquet("out/prices")
