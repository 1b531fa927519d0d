# Lets ../k8s use the compose file's gateway: kustomize reads no plain file from outside its own folder.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: skerry-gateway
    files: [haproxy.cfg]
