{{- $proxied := include "spark.needsProxy" . -}}
{{- $port := $proxied | empty | ternary "connect" "unchecked" -}}
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "spark.metadata" . | nindent 2 }}
spec:
  # Sessions live in one JVM, and a second server would wait for the first one's GPUs.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels: {{- include "spark.server" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "spark.server" . | nindent 8 }}
      annotations:
        checksum/config: {{ include (print .Template.BasePath "/config.yaml") . | sha256sum | quote }}
    spec:
      serviceAccountName: {{ include "spark.name" . }}
      {{- with .Values.server.nodeSelector }}
      nodeSelector: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with .Values.server.tolerations }}
      tolerations: {{- toYaml . | nindent 8 }}
      {{- end }}
      initContainers:
        - {{- include "spark.ownerContainer" . | nindent 10 }}
      containers:
        - {{- include "spark.container" . | nindent 10 }}
            - {name: events, mountPath: /var/log/spark-events}
          # The image's entry point runs spark-submit in client mode.
          args:
            - driver
            - --properties-file=/etc/spark-assay/spark-defaults.conf
            - --conf=spark.driver.host=$(SPARK_DRIVER_BIND_ADDRESS)
            - --class=org.apache.spark.sql.connect.service.SparkConnectServer
            - spark-internal
          env:
            - name: SPARK_DRIVER_BIND_ADDRESS
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            {{- if not $proxied }}
            - name: SPARK_CONNECT_AUTHENTICATE_TOKEN
              {{- include "spark.token" . | nindent 14 }}
            {{- end }}
          ports:
            - {name: {{ $port }}, containerPort: {{ $proxied | empty | ternary 15002 15003 }}}
            - {name: ui, containerPort: 4040}
            - {name: rpc, containerPort: 7078}
            - {name: blocks, containerPort: 7079}
          startupProbe:
            tcpSocket: {port: {{ $port }}}
            periodSeconds: 5
            failureThreshold: 60
          readinessProbe:
            tcpSocket: {port: {{ $port }}}
          livenessProbe:
            tcpSocket: {port: {{ $port }}}
            periodSeconds: 30
          resources:
            requests:
              cpu: {{ .Values.server.cores }}
              memory: {{ .Values.server.memoryLimit }}
            limits:
              memory: {{ .Values.server.memoryLimit }}
        {{- if $proxied }}
        - {{- include "spark.proxyContainer" . | nindent 10 }}
        {{- end }}
      {{- include "spark.pod" . | nindent 6 }}
        - name: events
          {{- with .Values.eventLog.claimName }}
          persistentVolumeClaim:
            claimName: {{ quote . }}
          {{- else }}
          emptyDir: {}
          {{- end }}
        {{- if $proxied }}
        - {name: proxy-tmp, emptyDir: {}}
        {{- end }}
