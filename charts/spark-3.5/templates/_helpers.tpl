{{/* Short enough for Spark to make executors' pod names from it. */}}
{{- define "spark.name" -}}
{{- $name := printf "spark-%s" (trimPrefix "spark-" .Release.Name) | replace "." "-" -}}
{{- if gt (len $name) 40 -}}
{{- $name = printf "%s-%s" (trunc 31 $name) (sha256sum .Release.Name | trunc 8) -}}
{{- end -}}
{{- $name -}}
{{- end -}}

{{- define "spark.release" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "spark.server" -}}
{{ include "spark.release" . }}
app.kubernetes.io/component: server
{{- end -}}

{{- define "spark.executors" -}}
{{ include "spark.release" . }}
app.kubernetes.io/component: executor
{{- end -}}

{{- define "spark.test" -}}
{{ include "spark.release" . }}
app.kubernetes.io/component: test
{{- end -}}

{{- define "spark.labels" -}}
{{ include "spark.release" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{- define "spark.metadata" -}}
name: {{ include "spark.name" . }}
namespace: {{ .Release.Namespace | quote }}
labels: {{- include "spark.labels" . | nindent 2 }}
{{- end -}}

{{- define "spark.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end -}}

{{/* Not empty where Spark cannot check a token itself. */}}
{{- define "spark.needsProxy" -}}
{{ if semverCompare "<4.0.0-0" .Chart.AppVersion }}true{{ end }}
{{- end -}}

{{- define "spark.token" -}}
valueFrom:
  secretKeyRef:
    name: {{ .Values.token.secretName | quote }}
    key: {{ .Values.token.key | quote }}
{{- end -}}

{{/* The official image's spark user, within Kubernetes's "restricted" standard. */}}
{{- define "spark.podSecurity" -}}
runAsNonRoot: true
runAsUser: 185
runAsGroup: 185
fsGroup: 185
fsGroupChangePolicy: OnRootMismatch
{{- with .Values.volumeGroups }}
supplementalGroups: {{ toJson . }}
{{- end }}
seccompProfile:
  type: RuntimeDefault
{{- end -}}

{{- define "spark.containerSecurity" -}}
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities:
  drop: [ALL]
{{- end -}}

{{/* For a container that runs no JVM. */}}
{{- define "spark.smallContainer" -}}
resources:
  requests: {cpu: 100m, memory: 64Mi}
  limits: {memory: 256Mi}
securityContext: {{- include "spark.containerSecurity" . | nindent 2 }}
{{- end -}}

{{/* What the server's container and the executors' have in common. It ends in their mounts. */}}
{{- define "spark.container" -}}
name: spark
image: {{ include "spark.image" . | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
securityContext: {{- include "spark.containerSecurity" . | nindent 2 }}
{{- with .Values.environmentSecretName }}
envFrom:
  - secretRef:
      name: {{ quote . }}
{{- end }}
volumeMounts:
  - {name: config, mountPath: /etc/spark-assay, readOnly: true}
  - {name: tmp, mountPath: /tmp}
  - {name: work, mountPath: /opt/spark/work-dir}
  {{- if .Values.data.claimName }}
  - {name: data, mountPath: /data}
  {{- end }}
{{- end -}}

{{/* What all pods have in common. */}}
{{- define "spark.anyPod" -}}
securityContext: {{- include "spark.podSecurity" . | nindent 2 }}
# Their SPARK_* variables could be mistaken for Spark's own.
enableServiceLinks: false
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end -}}

{{/* What the server's pod and the executors' have in common. It ends in their volumes. */}}
{{- define "spark.pod" -}}
{{ include "spark.anyPod" . }}
volumes:
  - name: config
    configMap:
      name: {{ include "spark.name" . }}
      defaultMode: 365 # 0555, for the discovery script
  - {name: tmp, emptyDir: {}}
  - {name: work, emptyDir: {}}
  {{- with .Values.data.claimName }}
  - name: data
    persistentVolumeClaim:
      claimName: {{ quote . }}
  {{- end }}
{{- end -}}
