apiVersion: 1
providers:
  - name: skerry
    type: file
    options:
      path: /etc/grafana/dashboards
