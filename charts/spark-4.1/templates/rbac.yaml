apiVersion: v1
kind: ServiceAccount
metadata: {{- include "spark.metadata" . | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {{- include "spark.metadata" . | nindent 2 }}
rules:
  # To start, follow, label and remove executors.
  - apiGroups: [""]
    resources: [pods]
    verbs: [create, get, list, watch, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {{- include "spark.metadata" . | nindent 2 }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: {{ include "spark.name" . }}
subjects:
  - kind: ServiceAccount
    name: {{ include "spark.name" . }}
    namespace: {{ .Release.Namespace | quote }}
