# Small enough for two releases on a node with two cores.
image: {pullPolicy: Never}
server: {cores: 0.2, memory: 900m, memoryLimit: 2Gi}
executor: {instances: 1, cores: 1, memory: 800m, memoryOverhead: 500m}
data: {claimName: spark-data}
environmentSecretName: quick-start
sparkConf:
  spark.kubernetes.executor.request.cores: 200m
  spark.sql.shuffle.partitions: 2
