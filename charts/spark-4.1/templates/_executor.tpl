{{/* The pod from which Spark makes executors. It adds their memory, cores and command. */}}
{{- define "spark.executorPod" -}}
{{- $gpu := include "spark.usesGpu" . | empty | ternary dict .Values.gpu -}}
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "spark.name" . }}-executor
  labels: {{- include "spark.executors" . | nindent 4 }}
spec:
  automountServiceAccountToken: false
  {{- with $gpu.runtimeClassName }}
  runtimeClassName: {{ quote . }}
  {{- end }}
  {{- with merge dict ($gpu.nodeSelector | default dict) .Values.executor.nodeSelector }}
  nodeSelector: {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- with concat .Values.executor.tolerations ($gpu.tolerations | default list) }}
  tolerations: {{- toYaml . | nindent 4 }}
  {{- end }}
  containers:
    - {{- include "spark.container" . | nindent 6 }}
      {{- if include "spark.usesGpu" . }}
      resources:
        limits:
          nvidia.com/gpu: 1
      {{- end }}
  {{- include "spark.pod" . | nindent 2 }}
{{- end -}}

{{- define "spark.findGpus" -}}
#!/bin/sh
# Tells Spark which GPUs this container has. It fails if nvidia-smi does.
set -e
# GKE mounts the driver here, and leaves the paths to the image.
export PATH="$PATH:/usr/local/nvidia/bin" LD_LIBRARY_PATH="${LD_LIBRARY_PATH:+$LD_LIBRARY_PATH:}/usr/local/nvidia/lib64"
indexes=$(nvidia-smi --query-gpu=index --format=csv,noheader)
addresses=
for index in $indexes; do
  addresses="$addresses${addresses:+,}\"$index\""
done
echo "{\"name\": \"gpu\", \"addresses\": [$addresses]}"
{{- end -}}
