{{- if .Values.networkPolicy.enabled -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "spark.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{- include "spark.release" . | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    # Spark's own traffic stays among the server and its executors.
    - from:
        - podSelector:
            matchLabels: {{- include "spark.release" . | nindent 14 }}
      ports:
        - {protocol: TCP, port: 7078}
        - {protocol: TCP, port: 7079}
    # For helm test.
    - from:
        - podSelector:
            matchLabels: {{- include "spark.test" . | nindent 14 }}
      ports:
        - {protocol: TCP, port: 15002}
    {{- /* A rule with no peers would admit everyone. */}}
    {{- with .Values.networkPolicy.clients }}
    - from: {{- toYaml . | nindent 8 }}
      ports:
        - {protocol: TCP, port: 15002}
        - {protocol: TCP, port: 4040}
    {{- end }}
{{- else if include "spark.needsProxy" . -}}
{{- fail "Spark 3.5 listens without a token behind its proxy, and only the NetworkPolicy closes that port. Leave networkPolicy.enabled on." -}}
{{- end }}
