# Workers of one model. Needs the secrets `betaline` and `betaline-worker`, and the config map
# `betaline-model`; see docs/deployment.md.
#
# A stateful set, so that a report that could not be delivered outlives its pod.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: betaline-worker
spec:
  replicas: 2
  serviceName: betaline-worker
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: betaline-worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: betaline-worker}
    spec:
      # A stopping worker finishes its runs. Set this above your longest.
      terminationGracePeriodSeconds: 7200
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: betaline:local
          command: [betaline, worker, /model/study.yaml, --slots, "1"]
          env:
            - {name: BETALINE_URL, value: "http://betaline-api:8000"}
            - {name: BETALINE_TOKEN_FILE, value: /etc/betaline/token}
            - name: BETALINE_BROKER_URL
              valueFrom:
                secretKeyRef: {name: betaline, key: BETALINE_BROKER_URL}
            - {name: BETALINE_DATA_DIR, value: /var/lib/betaline}
            - {name: BETALINE_LOG_FORMAT, value: json}
          resources:
            requests: {cpu: "1", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: model, mountPath: /model, readOnly: true}
            - {name: token, mountPath: /etc/betaline, readOnly: true}
            - {name: work, mountPath: /var/lib/betaline}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: model, configMap: {name: betaline-model}}
        - {name: token, secret: {secretName: betaline-worker}}
        - {name: tmp, emptyDir: {}}
  volumeClaimTemplates:
    - metadata: {name: work}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
