# An Ingress routes by host and path, but reads and writes differ by method. So it hands everything to the gateway, which
# sends writes to ingest and reads to searchers.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: skerry
spec:
  tls:
    - hosts: [search.example.com, grpc.search.example.com]
      secretName: skerry-tls
  rules:
    - host: search.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: skerry-gateway, port: { name: http } }
    - host: grpc.search.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: skerry-gateway, port: { name: grpc } }
