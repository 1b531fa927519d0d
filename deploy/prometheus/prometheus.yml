global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: skerry
    authorization:
      credentials_file: /prometheus/skerry-key
    # In a compose network, a service's name gives the address of each of its replicas.
    dns_sd_configs:
      - names: [ingest, indexer, searcher]
        type: A
        port: 8123
        refresh_interval: 10s
    # The alerts and the dashboard know the jobs skerry-ingest, skerry-indexer and skerry-searcher.
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: job
        replacement: skerry-$1
