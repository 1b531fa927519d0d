# Set the image, the store and the Ingress's hosts, and create the Secret first. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: skerry

resources:
  - namespace.yaml
  - redis.yaml
  - ingest.yaml
  - indexer.yaml
  - searcher.yaml
  - ../gateway
  - gateway.yaml
  - ingress.yaml

images:
  - name: skerry
    newName: registry.example.com/skerry
    newTag: 0.1.0

configMapGenerator:
  - name: skerry
    literals:
      - SKERRY_STORE=s3://my-bucket/skerry
      - AWS_REGION=us-east-1
      # For a store other than Amazon's:
      # - AWS_ENDPOINT_URL_S3=https://s3.example.com
