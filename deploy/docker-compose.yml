# A whole cluster on one machine. In this folder: FILES=~/Documents docker compose up --build
# skerry is then at http://localhost:8123, Grafana at :3000 and Prometheus at :9090. See docs/deployment.md.

x-keys: &keys
  SKERRY_API_KEY: ${SKERRY_API_KEY:-}
  SKERRY_READ_KEY: ${SKERRY_READ_KEY:-}

# The S3 server's port is not published, so only these containers can use them.
x-s3-credentials: &s3-credentials
  AWS_ACCESS_KEY_ID: skerry
  AWS_SECRET_ACCESS_KEY: skerry-compose-only

x-skerry: &skerry
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    <<: [*keys, *s3-credentials]
    SKERRY_STORE: s3://skerry/cluster
    SKERRY_REDIS: redis://redis:6379
    AWS_ENDPOINT_URL_S3: http://s3:8333
    AWS_REGION: us-east-1
    AWS_EC2_METADATA_DISABLED: 'true'
    # Safe only because every published port is on loopback. A key, once set, is required all the same.
    SKERRY_NO_AUTH: 'true'
    # The name by which other containers on this network call the cluster.
    SKERRY_ALLOWED_HOSTS: gateway
    SKERRY_ALLOWED_ORIGINS: ${SKERRY_ALLOWED_ORIGINS:-}
    SKERRY_PATTERN: ${SKERRY_PATTERN:-}
    SKERRY_REINDXR_INDEX: ${SKERRY_REINDXR_INDEX:-}
    SKERRY_MINI_TEXT_INDEXER_INDEX: ${SKERRY_MINI_TEXT_INDEXER_INDEX:-}
  depends_on:
    redis: { condition: service_healthy }
    s3: { condition: service_healthy }
  init: true
  restart: unless-stopped
  # Longer than --drain-timeout-ms.
  stop_grace_period: 20s

services:
  ingest:
    <<: *skerry
    command: [ingest, /files]
    user: ${FILES_USER:-1000:1000}
    volumes:
      - ${FILES:-../docs}:/files:ro

  indexer:
    <<: *skerry
    command: [indexer]
    deploy: { replicas: 2 }

  searcher:
    <<: *skerry
    command: [searcher]
    deploy: { replicas: 2 }

  gateway:
    image: haproxy:3.2-alpine
    environment:
      INGEST_NAME: ingest
      SEARCHER_NAME: searcher
    volumes:
      - ./gateway/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - 127.0.0.1:${REST_PORT:-8123}:8123
      - 127.0.0.1:${GRPC_PORT:-50051}:50051
    depends_on: [ingest, searcher]
    restart: unless-stopped

  redis:
    image: redis:8-alpine
    # BullMQ breaks if keys are evicted. Nothing is saved, since the store is enough to queue every job again.
    command: [redis-server, --maxmemory-policy, noeviction, --save, '']
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30
    restart: unless-stopped

  s3:
    # Not an older one: up to 4.16 at least, racing create-only puts could all win.
    image: chrislusf/seaweedfs:4.48
    command: [mini, -dir=/data]
    environment:
      <<: *s3-credentials
      S3_BUCKET: skerry
    volumes:
      - store:/data
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8333/healthz']
      interval: 2s
      retries: 60
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    environment: *keys
    # /metrics needs a key once there is one, and Prometheus reads keys from files but not from variables.
    entrypoint:
      - /bin/sh
      - -c
      - printf %s "$${SKERRY_READ_KEY:-$$SKERRY_API_KEY}" > /prometheus/skerry-key && exec prometheus "$$@"
      - prometheus
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - metrics:/prometheus
    ports:
      - 127.0.0.1:${PROMETHEUS_PORT:-9090}:9090
    restart: unless-stopped

  grafana:
    image: grafana/grafana:13.2.3
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/skerry.json
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
    volumes:
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    ports:
      - 127.0.0.1:${GRAFANA_PORT:-3000}:3000
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  store:
  metrics:
