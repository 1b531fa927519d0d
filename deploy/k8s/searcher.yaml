# A StatefulSet, so that a searcher finds its cache again after a restart, and has a number to choose shards by.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: skerry-searcher
spec:
  serviceName: skerry-searcher
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-searcher }
  template:
    metadata:
      labels: { app.kubernetes.io/name: skerry-searcher }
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
            matchLabels: { app.kubernetes.io/name: skerry-searcher }
      containers:
        - name: searcher
          image: skerry
          args: [searcher]
          envFrom:
            - configMapRef: { name: skerry }
            - secretRef: { name: skerry }
          env:
            - { name: SKERRY_REDIS, value: 'redis://:$(REDIS_PASSWORD)@skerry-redis:6379' }
            - { name: SKERRY_SEARCH_THREADS, value: '2' }
            - name: POD_INDEX
              valueFrom:
                fieldRef: { fieldPath: "metadata.labels['apps.kubernetes.io/pod-index']" }
            # With /N, each pod holds every Nth shard. Keep minReplicas at 2 × N or more.
            - { name: SKERRY_SHARDS, value: $(POD_INDEX)/1 }
            - { name: SKERRY_PEERS, value: 'skerry-searcher:50051' }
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
            requests: { cpu: '1', memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: skerry-searcher
spec:
  # Headless, so that the gateway and the other searchers see each pod.
  clusterIP: None
  selector: { app.kubernetes.io/name: skerry-searcher }
  ports:
    - { name: http, port: 8123, targetPort: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: skerry-searcher
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-searcher }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: skerry-searcher
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: StatefulSet, name: skerry-searcher }
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
