{{- define "spark.describeExecutors" -}}
kubectl --namespace {{ .Release.Namespace }} describe pods --selector app.kubernetes.io/instance={{ .Release.Name }},spark-role=executor
{{- end -}}

{{/* Not every Spark image has a Connect client, so curl sends the one gRPC request. */}}
{{- define "spark.runATask" -}}
#!/bin/bash
# Has the server at $1 run one task, within $2 seconds. $3 is the command that tells why it has no executors.
set -eu
export LC_ALL=C

# A protobuf field with this number and fewer than 128 bytes of content.
field() { printf "\\x$(printf %02x $(($1 * 8 + 2)))\\x$(printf %02x ${#2})%s" "$2"; }

query="SELECT concat('sum=', sum(id)) FROM range(1, 5, 1, 1)"
session=$(field 1 "$(cat /proc/sys/kernel/random/uuid)")
user=$(field 2 "$(field 1 helm-test)")
plan=$(field 3 "$(field 1 "$(field 10 "$(field 1 "$query")")")")
request=$session$user$plan

answer=$(mktemp)
status=0
printf "\\0\\0\\0\\0\\x$(printf %02x ${#request})%s" "$request" |
  curl --silent --show-error --include --http2-prior-knowledge --noproxy '*' --connect-timeout 10 --max-time "$2" \
    --header 'content-type: application/grpc' --header 'te: trailers' --header @<(echo "authorization: Bearer $TOKEN") \
    --data-binary @- --output "$answer" "http://$1/spark.connect.SparkConnectService/ExecutePlan" || status=$?

if grep -qa 'sum=10' "$answer"; then
  echo "An executor ran the task."
  exit
fi
if [ "$status" = 28 ] && [ "$SECONDS" -ge "$2" ]; then
  echo "No executor ran the task within $2 seconds. To see why, run: $3"
else
  echo "The server did not run the task."
  grep -aoE '^HTTP/2 [0-9]+|grpc-(status|message): [[:print:]]*' "$answer" || true
fi
exit 1
{{- end -}}
