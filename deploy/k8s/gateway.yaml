apiVersion: apps/v1
kind: Deployment
metadata:
  name: skerry-gateway
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-gateway }
  template:
    metadata:
      labels: { app.kubernetes.io/name: skerry-gateway }
    spec:
      terminationGracePeriodSeconds: 35
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 99
        runAsGroup: 99
        fsGroup: 99
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: skerry-gateway }
      containers:
        - name: gateway
          image: haproxy:3.2-alpine
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: { fieldPath: metadata.namespace }
            # In full, because HAProxy does not use the pod's search domains.
            - { name: INGEST_NAME, value: skerry-ingest.$(NAMESPACE).svc.cluster.local }
            - { name: SEARCHER_NAME, value: skerry-searcher.$(NAMESPACE).svc.cluster.local }
          ports:
            - { name: http, containerPort: 8123 }
            - { name: grpc, containerPort: 50051 }
          livenessProbe:
            httpGet: { path: /gatewayz, port: http }
          readinessProbe:
            httpGet: { path: /gatewayz, port: http }
            initialDelaySeconds: 3
            periodSeconds: 5
          lifecycle:
            # Goes on serving while the Ingress learns that the pod is going.
            preStop:
              exec: { command: [sleep, '10'] }
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /usr/local/etc/haproxy }
      volumes:
        - { name: config, configMap: { name: skerry-gateway } }
---
apiVersion: v1
kind: Service
metadata:
  name: skerry-gateway
spec:
  selector: { app.kubernetes.io/name: skerry-gateway }
  ports:
    - { name: http, port: 8123, targetPort: http }
    - { name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: skerry-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: skerry-gateway }
