# The one definition of each variant's Spark settings: the features test what this chart deploys.
variant: cpu

# For every variant, so that the sides of a comparison differ in nothing else.
sparkConf:
  spark.sql.session.timeZone: UTC
  # RAPIDS leaves a scan of TIMESTAMP_NTZ columns on the CPU.
  spark.sql.parquet.inferTimestampNTZ.enabled: "false"

variants:
  cpu: {}
  baseline:
    spark.plugins: com.nvidia.spark.SQLPlugin
    spark.rapids.sql.enabled: "true"
  optimized:
    spark.plugins: com.nvidia.spark.SQLPlugin
    spark.rapids.sql.enabled: "true"
    spark.rapids.sql.batchSizeBytes: "1073741824"
    spark.rapids.sql.reader.batchSizeRows: "1000000"
    spark.rapids.sql.variableFloatAgg.enabled: "true"
    spark.rapids.sql.castFloatToIntegralTypes.enabled: "true"

# Built from docker/Dockerfile. The tag defaults to the chart's Spark version.
image:
  repository: localhost/spark-rapids
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The Secret that holds the token which clients must present. Create it before installing.
token:
  secretName: spark-connect-token
  key: token

server:
  cores: 1
  memory: 4g
  memoryLimit: 6Gi
  nodeSelector: {}
  tolerations: []

executor:
  instances: 2
  cores: 4
  memory: 8g
  # RAPIDS keeps its host buffers outside the heap.
  memoryOverhead: 4g
  nodeSelector: {}
  tolerations: []

# For the executors of a variant that loads RAPIDS. Each takes one GPU.
gpu:
  runtimeClassName: ""
  nodeSelector: {}
  tolerations:
    - key: nvidia.com/gpu
      operator: Exists
      effect: NoSchedule

# A ReadWriteMany claim that the server and the executors mount at /data.
data:
  claimName: ""

# The groups that may write to the claims. Kubernetes does not apply fsGroup to NFS and most other shared volumes.
volumeGroups: []

# A Secret whose keys become environment variables everywhere, such as an object store's credentials.
environmentSecretName: ""

# Without a claim or a dir (such as s3a://bucket/events), the logs go when the server's pod does.
eventLog:
  enabled: true
  claimName: ""
  dir: ""

networkPolicy:
  enabled: true
  # The peers that may reach Spark Connect and the UI.
  clients:
    - podSelector:
        matchLabels:
          spark-assay/client: "true"

# How long helm test waits for an executor to run its task. Keep it below helm's own --timeout.
testSeconds: 240
