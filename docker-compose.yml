# A cluster on one host. The settings are in .env.example, and the steps in docs/deployment.md.

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local  # the default driver never rotates

x-betaline: &betaline
  <<: *confined
  build:
    context: .
    dockerfile: deploy/Dockerfile
  init: true
  tmpfs: [/tmp]

x-database-url: &database-url
  postgresql://betaline:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/betaline
x-broker-url: &broker-url
  redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0

x-probe: &probe
  interval: 5s
  timeout: 5s
  retries: 12
  start_period: 30s

services:
  postgres:
    <<: *confined
    image: postgres:15
    user: postgres
    environment:
      POSTGRES_USER: betaline
      POSTGRES_DB: betaline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    networks: [database]
    stop_grace_period: 1m
    healthcheck:
      <<: *probe
      # Over TCP, because the server that sets up a new volume answers on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, betaline]

  # It saves nothing: whatever it loses is published again.
  redis:
    <<: *confined
    image: redis:7.2
    user: redis
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    # The password goes through standard input, as any user of the host can read arguments.
    command:
      - sh
      - -c
      - |
        exec redis-server - <<END
        bind 0.0.0.0
        port 6379
        save ""
        requirepass "$$REDISCLI_AUTH"
        END
    healthcheck:
      <<: *probe
      test: [CMD, redis-cli, -e, -h, 127.0.0.1, -p, "6379", ping]

  migrate:
    <<: *betaline
    command: [betaline, db, upgrade]
    restart: "no"
    environment:
      BETALINE_DATABASE_URL: *database-url
    networks: [database]
    depends_on:
      postgres: {condition: service_healthy}

  api:
    <<: *betaline
    command: [betaline, serve, --host, 0.0.0.0, --port, "8000"]
    environment:
      BETALINE_DATABASE_URL: *database-url
      BETALINE_BROKER_URL: *broker-url
      BETALINE_LEASE_SECONDS: ${BETALINE_LEASE_SECONDS:-}
      BETALINE_CORS_ORIGINS: ${BETALINE_CORS_ORIGINS:-}
      BETALINE_LOG_FORMAT: ${BETALINE_LOG_FORMAT:-json}
    ports: ["127.0.0.1:${API_PORT:-8000}:8000"]
    networks: [default, database]
    stop_grace_period: 30s
    depends_on:
      migrate: {condition: service_completed_successfully}
      redis: {condition: service_healthy}
    healthcheck:
      <<: *probe
      test:
        - CMD
        - python
        - -c
        - |
          import http.client, sys
          api = http.client.HTTPConnection("127.0.0.1:8000")
          api.request("GET", "/readyz")
          sys.exit(api.getresponse().status != 200)

  # It has neither the database's password nor its network. `betaline workers` says more of its health.
  worker:
    <<: *betaline
    command:
      - betaline
      - worker
      - /model/${STUDY_FILE:-study.yaml}
      - --slots
      - ${WORKER_SLOTS:-1}
      - --health-file
      - /tmp/answered
    environment:
      BETALINE_URL: http://api:8000
      # Not required here, or the API that makes the token could not be started without one.
      BETALINE_TOKEN: ${WORKER_TOKEN:-}
      BETALINE_BROKER_URL: *broker-url
      BETALINE_DATA_DIR: /var/lib/betaline
      BETALINE_LOG_FORMAT: ${BETALINE_LOG_FORMAT:-json}
    volumes:
      - "${MODEL_DIR:-./examples/slope}:/model:ro"
      # Shared, so that a new worker delivers the reports that an old one left.
      - "work:/var/lib/betaline"
    stop_grace_period: ${WORKER_GRACE:-2h}
    depends_on:
      api: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      <<: *probe
      test:
        - CMD
        - python
        - -c
        - import os, sys, time; sys.exit(time.time() - os.path.getmtime(sys.argv[1]) > 60)
        - /tmp/answered

networks:
  database:
    internal: true

volumes:
  database:
  work:
