# The broker. It saves nothing: whatever it loses is published again.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: betaline-redis
spec:
  replicas: 1
  strategy: {type: Recreate}  # two at once would each hold half of the messages
  selector:
    matchLabels: {app.kubernetes.io/name: betaline-redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: betaline-redis}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999  # the image's `redis`
        runAsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: redis
          image: redis:7.2
          # The password goes through standard input, as any user of the node can read arguments.
          command:
            - sh
            - -c
            - |
              exec redis-server - <<END
              bind 0.0.0.0
              port 6379
              save ""
              requirepass "$REDISCLI_AUTH"
              END
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: betaline, key: REDIS_PASSWORD}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec: {command: [redis-cli, -e, ping]}
            timeoutSeconds: 5
          livenessProbe:
            exec: {command: [redis-cli, -e, ping]}
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: 50m, memory: 64Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
---
apiVersion: v1
kind: Service
metadata:
  name: betaline-redis
spec:
  selector: {app.kubernetes.io/name: betaline-redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
