# docs/operations.md says what to do about each.
groups:
  - name: skerry
    rules:
      # A stopped container leaves service discovery, so its `up` may be missing and not 0.
      - alert: SkerryServiceDown
        expr: |
          max by (job) (up{job=~"skerry-(ingest|indexer|searcher)"}) == 0
            or absent(up{job="skerry-ingest"})
            or absent(up{job="skerry-indexer"})
            or absent(up{job="skerry-searcher"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No {{ $labels.job }} process answers.

      - alert: SkerryProcessDown
        expr: up{job=~"skerry-(ingest|indexer|searcher)"} == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.job }} at {{ $labels.instance }} cannot be scraped.

      - alert: SkerryQueueDown
        expr: min(skerry_queue_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Redis cannot be reached, so writes are kept but not indexed.

      - alert: SkerryStoreFailing
        expr: |
          sum by (job) (rate(skerry_store_failures_total[5m]))
            / sum by (job) (rate(skerry_store_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the calls from {{ $labels.job }} to the store fail.'

      # Each sweep queues failed jobs again, so the count keeps dipping to 0.
      - alert: SkerryJobsFailed
        expr: max(max_over_time(skerry_queue_jobs{state="failed"}[2m])) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value }} jobs have failed every attempt.'

      - alert: SkerryIndexingStalled
        expr: |
          max(skerry_queue_jobs{state="waiting"}) > 0
            unless sum(rate(skerry_jobs_total{outcome="done"}[5m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value }} jobs are waiting, and none is being finished.'

      - alert: SkerryWritesRefused
        expr: sum(rate(skerry_ingest_overloaded_total[2m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Ingest is answering 429, because the indexers are behind.

      - alert: SkerryWritesSlowToAppear
        expr: histogram_quantile(0.99, sum by (le) (rate(skerry_write_to_searchable_seconds_bucket[5m]))) > 10
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: One commit in a hundred is searchable more than 10 s after its oldest write.

      - alert: SkerryReplicaStale
        expr: skerry_replica_lag_seconds > 60 or skerry_replica_sync_age_seconds > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The searcher at {{ $labels.instance }} is not keeping up with the index {{ $labels.index }}.

      - alert: SkerrySearchesSlow
        expr: histogram_quantile(0.99, sum by (le, index) (rate(skerry_search_duration_seconds_bucket[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: One search in a hundred of the index {{ $labels.index }} takes more than 1 s.

      # Probes and scrapes are left out: they would hide the failures of a quiet service.
      - alert: SkerryRequestsFailing
        expr: |
          sum by (job) (rate(skerry_http_request_duration_seconds_count{route=~"/v1/.*", status=~"5.."}[5m]))
            / sum by (job) (rate(skerry_http_request_duration_seconds_count{route=~"/v1/.*"}[5m])) > 0.05
          or
          sum by (job) (rate(skerry_grpc_request_duration_seconds_count{
            method=~"skerry.v1.*", code=~"INTERNAL|UNAVAILABLE|DATA_LOSS|DEADLINE_EXCEEDED"}[5m]))
            / sum by (job) (rate(skerry_grpc_request_duration_seconds_count{method=~"skerry.v1.*"}[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $value | humanizePercentage }} of the requests to {{ $labels.job }} fail.'
