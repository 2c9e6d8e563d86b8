# Whatever is not named here is refused, in both directions.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: sinew
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: sinew }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: { matchLabels: { app.kubernetes.io/name: sinew } }
      ports:
        - { port: grpc }
    # From any source, as a load balancer's traffic comes from a client or a node, which no namespace selector matches.
    # With an ingress controller alone, narrow this with a `from` that names its namespace.
    - ports:
        - { port: 4700 } # REST, WebSocket and the dashboard
        - { port: 4707 } # Devices on gRPC
        - { port: 4719 } # Devices on MQTT
    - from:
        - namespaceSelector: { matchLabels: { sinew/monitoring: 'true' } }
      ports:
        - { port: metrics }
  egress:
    - to:
        - podSelector: { matchLabels: { app.kubernetes.io/name: sinew } }
    - to:
        - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: kube-system } }
      ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    # Narrow this with a `to` that names your own servers.
    - ports:
        - { port: 5432 } # Postgres
        - { port: 443 } # S3
        - { port: 9000 } # MinIO or Silo
        - { port: 1883 } # MQTT_URL
        - { port: 8883 }
        - { port: 4318 } # Traces
