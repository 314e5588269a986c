{{/* The pod from which Spark makes executors. It adds their memory, cores and command. */}}
{{- define "spark.executorPod" -}}
{{- $gpu := include "spark.usesGpu" . | empty | ternary dict .Values.gpu -}}
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "spark.name" . }}-executor
  labels: {{- include "spark.executors" . | nindent 4 }}
  ownerReferences:
    - {apiVersion: v1, kind: Pod, name: SERVER_POD_NAME, uid: SERVER_POD_UID, controller: true}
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

{{/*
Makes the server's pod the owner of its executors, so that they go with it. spark.kubernetes.driver.pod.name would do that too,
but Spark then waits for that pod to be ready, which it is only once Spark has started, and logs an error when it gives up.
*/}}
{{- define "spark.ownerContainer" -}}
name: own-executors
image: {{ include "spark.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
command:
  - sh
  - -c
  - sed "s/SERVER_POD_NAME/$POD_NAME/; s/SERVER_POD_UID/$POD_UID/" /etc/spark-assay/executor-pod.yaml > /tmp/executor-pod.yaml
env:
  - name: POD_NAME
    valueFrom:
      fieldRef: {fieldPath: metadata.name}
  - name: POD_UID
    valueFrom:
      fieldRef: {fieldPath: metadata.uid}
{{ include "spark.smallContainer" . }}
volumeMounts:
  - {name: config, mountPath: /etc/spark-assay, readOnly: true}
  - {name: tmp, mountPath: /tmp}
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
