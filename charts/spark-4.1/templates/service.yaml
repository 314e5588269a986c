apiVersion: v1
kind: Service
metadata: {{- include "spark.metadata" . | nindent 2 }}
spec:
  type: ClusterIP
  selector: {{- include "spark.server" . | nindent 4 }}
  ports:
    - {name: connect, port: 15002, targetPort: connect, appProtocol: kubernetes.io/h2c}
    - {name: ui, port: 4040, targetPort: ui}
