targets:
  gpu:
    url: sc://localhost:15002
    ui: http://localhost:4040
    tokenEnv: SPARK_TOKEN
    serves: ["Spark 4.1.1 with RAPIDS optimized"]
    scratch: /data/spark-assay
    wakeSeconds: 45
  cpu:
    url: sc://localhost:15012
    ui: http://localhost:4050
    tokenEnv: SPARK_TOKEN
    serves: ["Spark 4.1.1"]
    scratch: /data/spark-assay
  old:
    url: sc://localhost:15022
    ui: http://localhost:4060
    tokenEnv: SPARK_TOKEN
    serves: ["Spark 3.5.7"]
    scratch: /data/spark-assay
