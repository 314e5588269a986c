apiVersion: v1
kind: Pod
metadata:
  name: {{ include "spark.name" . }}-test
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "spark.test" . | nindent 4 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  {{- with .Values.server.nodeSelector }}
  nodeSelector: {{- toYaml . | nindent 4 }}
  {{- end }}
  {{- with .Values.server.tolerations }}
  tolerations: {{- toYaml . | nindent 4 }}
  {{- end }}
  containers:
    - name: run-a-task
      image: {{ include "spark.image" . | quote }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      command: [bash, /etc/spark-assay/run-a-task.sh]
      args:
        - {{ include "spark.name" . }}:15002
        - {{ .Values.testSeconds | default 240 | int | quote }}
        - {{ include "spark.describeExecutors" . | quote }}
      env:
        - name: TOKEN
          {{- include "spark.token" . | nindent 10 }}
      {{- include "spark.smallContainer" . | nindent 6 }}
      volumeMounts:
        - {name: config, mountPath: /etc/spark-assay, readOnly: true}
        - {name: tmp, mountPath: /tmp}
  {{- include "spark.anyPod" . | nindent 2 }}
  volumes:
    - name: config
      configMap:
        name: {{ include "spark.name" . }}
    - {name: tmp, emptyDir: {}}
