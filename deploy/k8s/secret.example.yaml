# What the Secret holds. It is not in kustomization.yaml, so that no key is ever kept beside these files.
apiVersion: v1
kind: Secret
metadata:
  name: skerry
  namespace: skerry
stringData:
  SKERRY_API_KEY: ''
  SKERRY_READ_KEY: ''
  # It goes into a URL, so use letters and digits only.
  REDIS_PASSWORD: ''
  # Leave these two out if the pods get a role through their service account.
  AWS_ACCESS_KEY_ID: ''
  AWS_SECRET_ACCESS_KEY: ''
