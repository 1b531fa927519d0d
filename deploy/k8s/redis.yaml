# One Redis with no disk is enough: while it is away writes are kept and searches go on, and lost jobs are queued again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: skerry-redis
spec:
  replicas: 1
  # Two at once would split the queue.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-redis }
  template:
    metadata:
      labels: { app.kubernetes.io/name: skerry-redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: redis:8-alpine
          args: [redis-server, --maxmemory-policy, noeviction, --save, '', --requirepass, $(REDIS_PASSWORD)]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: skerry, key: REDIS_PASSWORD }
          ports:
            - { name: redis, containerPort: 6379 }
          livenessProbe:
            tcpSocket: { port: redis }
          readinessProbe:
            tcpSocket: { port: redis }
            periodSeconds: 2
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
---
apiVersion: v1
kind: Service
metadata:
  name: skerry-redis
spec:
  selector: { app.kubernetes.io/name: skerry-redis }
  ports:
    - { name: redis, port: 6379, targetPort: redis }
