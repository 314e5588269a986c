apiVersion: v1
kind: PersistentVolume
metadata: {name: spark-data}
spec:
  accessModes: [ReadWriteMany]
  capacity: {storage: 1Gi}
  hostPath: {path: DATA}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: spark-data}
spec:
  accessModes: [ReadWriteMany]
  resources: {requests: {storage: 1Gi}}
