# The API and its coordinators. Needs the secret `betaline`; see docs/deployment.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: betaline-api
spec:
  replicas: 2
  # No old server may be running when a new version changes the tables. Workers sit out the gap.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app.kubernetes.io/name: betaline-api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: betaline-api}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        # Replicas that start together take turns.
        - name: migrate
          image: betaline:local
          command: [betaline, db, upgrade]
          env:
            - name: BETALINE_DATABASE_URL
              valueFrom:
                secretKeyRef: {name: betaline, key: BETALINE_DATABASE_URL}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: api
          image: betaline:local
          command: [betaline, serve, --host, 0.0.0.0, --port, "8000"]
          env:
            - name: BETALINE_DATABASE_URL
              valueFrom:
                secretKeyRef: {name: betaline, key: BETALINE_DATABASE_URL}
            - name: BETALINE_BROKER_URL
              valueFrom:
                secretKeyRef: {name: betaline, key: BETALINE_BROKER_URL}
            - {name: BETALINE_LOG_FORMAT, value: json}
          ports:
            - {name: http, containerPort: 8000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 8
          resources:
            requests: {cpu: "1", memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: betaline-api
spec:
  selector: {app.kubernetes.io/name: betaline-api}
  ports:
    - {name: http, port: 8000, targetPort: http}
