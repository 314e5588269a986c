{{/* Not empty where the variant loads RAPIDS. */}}
{{- define "spark.usesGpu" -}}
{{- $plugins := get (get .Values.variants .Values.variant | default dict) "spark.plugins" | default (get .Values.sparkConf "spark.plugins") -}}
{{- $defaults := get (get .Values.variants .Values.variant | default dict) "spark.plugins.defaultList" | default (get .Values.sparkConf "spark.plugins.defaultList") -}}
{{ if contains "com.nvidia.spark.SQLPlugin" (print $plugins "," $defaults) }}true{{ end }}
{{- end -}}

{{/* spark-defaults.conf: what follows from the other values, then sparkConf, then the variant. */}}
{{- define "spark.settings" -}}
{{- if not (hasKey .Values.variants .Values.variant) -}}
{{- fail (printf "There is no variant %q. The variants are %s." .Values.variant (keys .Values.variants | sortAlpha | join ", ")) -}}
{{- end -}}
{{- $settings := include "spark.derivedSettings" . | fromYaml -}}
{{- range $layer := list .Values.sparkConf (get .Values.variants .Values.variant) -}}
{{- range $key, $value := $layer -}}
{{- $_ := set $settings $key $value -}}
{{- end -}}
{{- end -}}
{{- range $key, $value := $settings }}
{{- /* Helm would print a large number as 1e+06. */}}
{{- $text := kindIs "string" $value | ternary $value (toJson $value) }}
{{ $key }} {{ $text | replace "\\" "\\\\" | replace "\n" "\\n" }}
{{- end }}
{{- end -}}

{{- define "spark.derivedSettings" -}}
spark.app.name: {{ include "spark.name" . }}
spark.master: k8s://https://kubernetes.default.svc
spark.authenticate: true
spark.connect.grpc.binding.port: {{ include "spark.needsProxy" . | empty | ternary 15002 15003 }}
spark.driver.port: 7078
spark.blockManager.port: 7079
spark.ui.port: 4040
spark.ui.killEnabled: false
spark.driver.memory: {{ .Values.server.memory }}
spark.executor.instances: {{ .Values.executor.instances }}
spark.executor.cores: {{ .Values.executor.cores }}
spark.executor.memory: {{ .Values.executor.memory }}
spark.executor.memoryOverhead: {{ .Values.executor.memoryOverhead }}
{{- /* RAPIDS keeps timestamps off the GPU unless each JVM is in UTC. */}}
spark.driver.defaultJavaOptions: -Duser.timezone=UTC
spark.executor.defaultJavaOptions: -Duser.timezone=UTC
spark.eventLog.enabled: {{ .Values.eventLog.enabled }}
spark.eventLog.dir: {{ .Values.eventLog.dir | default "file:///var/log/spark-events" | quote }}
{{- if .Values.data.claimName }}
spark.sql.warehouse.dir: /data/warehouse/{{ include "spark.name" . }}
{{- end }}
{{- /* The root file system is read-only, and spark.jars.packages needs somewhere to download to. */}}
spark.jars.ivy: /tmp/ivy
spark.kubernetes.namespace: {{ .Release.Namespace | quote }}
spark.kubernetes.container.image: {{ include "spark.image" . | quote }}
spark.kubernetes.container.image.pullPolicy: {{ .Values.image.pullPolicy }}
spark.kubernetes.executor.podTemplateFile: /tmp/executor-pod.yaml
spark.kubernetes.executor.podTemplateContainerName: spark
{{- /* With these four, the server needs no rights to ConfigMaps, Services or claims. */}}
spark.kubernetes.executor.disableConfigMap: true
spark.kubernetes.driver.service.deleteOnTermination: false
spark.kubernetes.driver.ownPersistentVolumeClaim: false
spark.kubernetes.driver.reusePersistentVolumeClaim: false
{{- if include "spark.usesGpu" . }}
spark.executor.resource.gpu.amount: 1
spark.executor.resource.gpu.vendor: nvidia.com
spark.executor.resource.gpu.discoveryScript: /etc/spark-assay/find-gpus.sh
{{- /* Rounded down, so that every core gets a task. */}}
spark.task.resource.gpu.amount: {{ divf (div 10000 .Values.executor.cores) 10000 }}
{{- end }}
{{- end -}}
