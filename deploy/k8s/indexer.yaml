apiVersion: apps/v1
kind: Deployment
metadata:
  name: skerry-indexer
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-indexer }
  template:
    metadata:
      labels: { app.kubernetes.io/name: skerry-indexer }
    spec:
      # Kubernetes would otherwise make up variables that start with SKERRY_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: skerry-indexer }
      containers:
        - name: indexer
          image: skerry
          args: [indexer]
          envFrom:
            - configMapRef: { name: skerry }
            - secretRef: { name: skerry }
          env:
            - { name: SKERRY_REDIS, value: 'redis://:$(REDIS_PASSWORD)@skerry-redis:6379' }
            - { name: SKERRY_INDEX_THREADS, value: '2' }
          ports:
            - { name: http, containerPort: 8123 }
            - { name: grpc, containerPort: 50051 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: { cpu: '1', memory: 1Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: data, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: skerry-indexer
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-indexer }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: skerry-indexer
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: skerry-indexer }
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
