# Every service in a container of its own, on Postgres and an S3 server. docs/deploy.md tells how to start it.
name: sinew

x-sinew: &sinew
  image: sinew:0.2.0
  pull_policy: never
  depends_on:
    postgres: { condition: service_healthy }
    minio: { condition: service_healthy }
  environment:
    DATABASE_URL: postgres://sinew:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/sinew
    S3_ENDPOINT: http://minio:9000
    S3_ACCESS_KEY: sinew
    S3_SECRET_KEY: ${MINIO_PASSWORD:?Set it in .env}
    SINEW_API_ADDRESS: api:4701
    SINEW_INGEST_ADDRESS: ingest:4702
    SINEW_SEGMENTATION_ADDRESS: segmentation:4703
    SINEW_FEATURE_ADDRESS: feature:4704
    SINEW_TRAINING_ADDRESS: training:4705
    SINEW_INFERENCE_ADDRESS: inference:4706
    SINEW_DEVICE_GATEWAY_ADDRESS: device-gateway:4707
    # Where devices reach the gateway's published ports.
    SINEW_PUBLIC_GATEWAY_HOST: 127.0.0.1
    SINEW_WORKERS: '2'
    SINEW_LOG_LEVEL: info
    SINEW_METRICS_PORT: '9464'
  restart: unless-stopped
  init: true
  stop_grace_period: 45s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

services:
  api:
    <<: *sinew
    build: { context: ., dockerfile: deploy/Dockerfile }
    command: [serve, api, --host, 0.0.0.0, --json]
    ports: ['127.0.0.1:4700:4700']
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4700/v2/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 10s
      start_period: 60s

  ingest:
    <<: *sinew
    command: [serve, ingest, --host, 0.0.0.0, --json]

  segmentation:
    <<: *sinew
    command: [serve, segmentation, --host, 0.0.0.0, --json]

  feature:
    <<: *sinew
    command: [serve, feature, --host, 0.0.0.0, --json]
    deploy: { replicas: 2 }

  training:
    <<: *sinew
    command: [serve, training, --host, 0.0.0.0, --json]
    deploy: { replicas: 2 }

  inference:
    <<: *sinew
    command: [serve, inference, --host, 0.0.0.0, --json]
    deploy: { replicas: 2 }

  device-gateway:
    <<: *sinew
    command: [serve, device-gateway, --host, 0.0.0.0, --json]
    ports: ['127.0.0.1:4707:4707', '127.0.0.1:4719:4719']

  postgres:
    image: postgres:18
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: sinew
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sinew]
      interval: 2s
      retries: 60
    restart: unless-stopped

  minio:
    # Silo is a maintained fork of MinIO, whose own images were withdrawn. It has the same settings and opens the same volume.
    image: pgsty/silo:RELEASE.2026-09-16T00-00-00Z
    command: [server, /data]
    environment:
      MINIO_ROOT_USER: sinew
      MINIO_ROOT_PASSWORD: ${MINIO_PASSWORD:?Set it in .env}
    volumes:
      - objects:/data
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:9000/minio/health/live']
      interval: 2s
      retries: 60
    restart: unless-stopped

volumes:
  postgres:
  objects:
