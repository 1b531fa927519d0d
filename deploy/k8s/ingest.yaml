apiVersion: apps/v1
kind: Deployment
metadata:
  name: skerry-ingest
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-ingest }
  template:
    metadata:
      labels: { app.kubernetes.io/name: skerry-ingest }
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
            matchLabels: { app.kubernetes.io/name: skerry-ingest }
      containers:
        - name: ingest
          image: skerry
          args: [ingest]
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
          lifecycle:
            # Goes on serving while the gateway learns that the pod is going.
            preStop:
              exec: { command: [sleep, '10'] }
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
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
apiVersion: v1
kind: Service
metadata:
  name: skerry-ingest
spec:
  # Headless, so that the gateway can spread requests, and not connections, over the pods.
  clusterIP: None
  selector: { app.kubernetes.io/name: skerry-ingest }
  ports:
    - { name: http, port: 8123, targetPort: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: skerry-ingest
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-ingest }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: skerry-ingest
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: skerry-ingest }
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
