# For the Prometheus Operator. It is not in kustomization.yaml, because other clusters do not know this kind.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: skerry
  namespace: skerry
spec:
  # The alerts and the dashboard know the jobs by these names.
  jobLabel: app.kubernetes.io/name
  selector:
    matchExpressions:
      - key: app.kubernetes.io/name
        operator: In
        values: [skerry-ingest, skerry-indexer, skerry-searcher]
  podMetricsEndpoints:
    - port: http
      interval: 15s
      authorization:
        credentials: { name: skerry, key: SKERRY_READ_KEY }
