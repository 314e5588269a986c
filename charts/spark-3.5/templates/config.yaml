apiVersion: v1
kind: ConfigMap
metadata: {{- include "spark.metadata" . | nindent 2 }}
data:
  spark-defaults.conf: | {{- include "spark.settings" . | trim | nindent 4 }}
  executor-pod.yaml: | {{- include "spark.executorPod" . | nindent 4 }}
  run-a-task.sh: | {{- include "spark.runATask" . | nindent 4 }}
  {{- if include "spark.usesGpu" . }}
  find-gpus.sh: | {{- include "spark.findGpus" . | nindent 4 }}
  {{- end }}
  {{- if include "spark.needsProxy" . }}
  nginx.conf: | {{- include "spark.proxyConfig" . | nindent 4 }}
  {{- end }}
