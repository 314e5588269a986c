{{/* The container fills in ${TOKEN} when it starts, so the token is never in a ConfigMap. */}}
{{- define "spark.proxyConfig" -}}
daemon off;
pid /tmp/nginx.pid;
error_log stderr;
events {}
http {
  access_log off;
  client_body_temp_path /tmp/body;
  proxy_temp_path /tmp/proxy;
  fastcgi_temp_path /tmp/fastcgi;
  uwsgi_temp_path /tmp/uwsgi;
  scgi_temp_path /tmp/scgi;
  server {
    listen 15002 http2;
    client_max_body_size 0;
    # Spark's errors carry their stack traces in a header.
    grpc_buffer_size 64k;
    grpc_read_timeout 1d;
    grpc_send_timeout 1d;
    location / {
      if ($http_authorization != "Bearer ${TOKEN}") {
        return 401;
      }
      grpc_pass 127.0.0.1:15003;
    }
  }
}
{{- end -}}

{{- define "spark.proxyContainer" -}}
name: token-check
image: {{ required "token.proxyImage is needed before Spark 4." .Values.token.proxyImage | quote }}
command: [sh, -c, "envsubst '${TOKEN}' < /etc/spark-assay/nginx.conf > /tmp/nginx.conf && exec nginx -e stderr -c /tmp/nginx.conf"]
env:
  - name: TOKEN
    {{- include "spark.token" . | nindent 4 }}
ports:
  - {name: connect, containerPort: 15002}
readinessProbe:
  tcpSocket: {port: connect}
{{ include "spark.smallContainer" . }}
volumeMounts:
  - {name: config, mountPath: /etc/spark-assay, readOnly: true}
  - {name: proxy-tmp, mountPath: /tmp}
{{- end -}}
