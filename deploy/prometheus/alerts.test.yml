# promtool test rules alerts.test.yml
# Each test compares all that fires, so it also shows that the other alerts stay quiet.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a busy, healthy cluster
    interval: 1m
    input_series:
      - &ingest { series: 'up{job="skerry-ingest", instance="a"}', values: 1x20 }
      - &indexer { series: 'up{job="skerry-indexer", instance="b"}', values: 1x20 }
      - &searcher { series: 'up{job="skerry-searcher", instance="c"}', values: 1x20 }
      - { series: 'up{job="skerry-searcher", instance="restarted"}', values: 1x17 0 0 0 }
      - { series: skerry_queue_up, values: 1x20 }
      - { series: 'skerry_queue_jobs{state="waiting"}', values: 500x20 }
      - { series: 'skerry_queue_jobs{state="failed"}', values: 0x20 }
      - { series: 'skerry_jobs_total{outcome="done"}', values: 0+600x20 }
      - { series: skerry_ingest_overloaded_total, values: 7x20 }
      - { series: 'skerry_store_requests_total{job="skerry-ingest"}', values: 0+100x20 }
      - { series: 'skerry_store_failures_total{job="skerry-ingest"}', values: 0+1x20 }
      - { series: 'skerry_replica_lag_seconds{index="books"}', values: 1x20 }
      - { series: 'skerry_replica_sync_age_seconds{index="books"}', values: 5x20 }
      - { series: 'skerry_write_to_searchable_seconds_bucket{le="1"}', values: 0+100x20 }
      - { series: 'skerry_write_to_searchable_seconds_bucket{le="+Inf"}', values: 0+100x20 }
      - { series: 'skerry_search_duration_seconds_bucket{le="0.1"}', values: 0+100x20 }
      - { series: 'skerry_search_duration_seconds_bucket{le="+Inf"}', values: 0+100x20 }
      - { series: 'skerry_http_request_duration_seconds_count{route="/v1/indexes", status="404"}', values: 0+9x20 }
      - { series: 'skerry_http_request_duration_seconds_count{route="/readyz", status="503"}', values: 0+9x20 }
      - { series: 'skerry_grpc_request_duration_seconds_count{method="skerry.v1.S/M", code="OK"}', values: 0+9x20 }
    promql_expr_test:
      - expr: &firing sum by (alertname, job, index) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: []

  - name: one service that does not answer, and one that has left discovery
    interval: 1m
    input_series:
      - { series: 'up{job="skerry-ingest", instance="a"}', values: 0x20 }
      - *searcher
      - { series: 'up{job="skerry-searcher", instance="d"}', values: 0x20 }
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="SkerryServiceDown", job="skerry-ingest"}', value: 1 }
          - { labels: '{alertname="SkerryServiceDown", job="skerry-indexer"}', value: 1 }
          - { labels: '{alertname="SkerryProcessDown", job="skerry-ingest"}', value: 1 }
          - { labels: '{alertname="SkerryProcessDown", job="skerry-searcher"}', value: 1 }

  - name: Redis and the store are down
    interval: 1m
    input_series:
      - *ingest
      - *indexer
      - *searcher
      - { series: skerry_queue_up, values: 0x20 }
      - { series: 'skerry_store_requests_total{job="skerry-ingest"}', values: 0+100x20 }
      - { series: 'skerry_store_failures_total{job="skerry-ingest"}', values: 0+50x20 }
      - { series: 'skerry_replica_sync_age_seconds{index="books"}', values: 0+60x20 }
      - series: skerry_http_request_duration_seconds_count{job="skerry-ingest", route="/v1/jobs", status="503"}
        values: 0+1x20
      - series: skerry_http_request_duration_seconds_count{job="skerry-ingest", route="/readyz", status="200"}
        values: 0+100x20
      - series: skerry_grpc_request_duration_seconds_count{job="skerry-searcher", method="skerry.v1.S/M", code="UNAVAILABLE"}
        values: 0+1x20
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="SkerryQueueDown"}', value: 1 }
          - { labels: '{alertname="SkerryStoreFailing", job="skerry-ingest"}', value: 1 }
          - { labels: '{alertname="SkerryReplicaStale", index="books"}', value: 1 }
          - { labels: '{alertname="SkerryRequestsFailing", job="skerry-ingest"}', value: 1 }
          - { labels: '{alertname="SkerryRequestsFailing", job="skerry-searcher"}', value: 1 }
    alert_rule_test:
      - alertname: SkerryStoreFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: { job: skerry-ingest, severity: critical }
            exp_annotations: { summary: 50% of the calls from skerry-ingest to the store fail. }

  - name: the indexers finish nothing
    interval: 1m
    input_series:
      - *ingest
      - *indexer
      - *searcher
      - { series: 'skerry_queue_jobs{state="waiting"}', values: 1000x20 }
      - { series: 'skerry_queue_jobs{state="failed"}', values: 3x17 0 3 0 }
      - { series: 'skerry_jobs_total{outcome="done"}', values: 40x20 }
      - { series: 'skerry_jobs_total{outcome="failed"}', values: 0+10x20 }
      - { series: skerry_ingest_overloaded_total, values: 0+5x20 }
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="SkerryIndexingStalled"}', value: 1 }
          - { labels: '{alertname="SkerryJobsFailed"}', value: 1 }
          - { labels: '{alertname="SkerryWritesRefused"}', value: 1 }

  - name: everything is slow
    interval: 1m
    input_series:
      - *ingest
      - *indexer
      - *searcher
      - { series: 'skerry_replica_lag_seconds{index="books"}', values: 0+60x20 }
      - { series: 'skerry_write_to_searchable_seconds_bucket{le="10"}', values: 0+90x20 }
      - { series: 'skerry_write_to_searchable_seconds_bucket{le="30"}', values: 0+100x20 }
      - { series: 'skerry_write_to_searchable_seconds_bucket{le="+Inf"}', values: 0+100x20 }
      - { series: 'skerry_search_duration_seconds_bucket{index="books", le="1"}', values: 0+90x20 }
      - { series: 'skerry_search_duration_seconds_bucket{index="books", le="2.5"}', values: 0+100x20 }
      - { series: 'skerry_search_duration_seconds_bucket{index="books", le="+Inf"}', values: 0+100x20 }
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - { labels: '{alertname="SkerryReplicaStale", index="books"}', value: 1 }
          - { labels: '{alertname="SkerryWritesSlowToAppear"}', value: 1 }
          - { labels: '{alertname="SkerrySearchesSlow", index="books"}', value: 1 }
