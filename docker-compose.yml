# Settings and secrets come from the file .env, which docs/operations.md shows how to write. No secret has a default.
x-floodreview: &floodreview
  build: .
  init: true
  env_file: .env
  environment:
    FLOODREVIEW_URL: ${FLOODREVIEW_URL:?Set the public https address in .env}
    FLOODREVIEW_SECRET_KEY: ${FLOODREVIEW_SECRET_KEY:?Set 50 or more random characters in .env}
    DATABASE_URL: postgres://floodreview:${POSTGRES_PASSWORD:?Set random letters and digits in .env}@database/floodreview
    FLOODREVIEW_BROKER_URL: ${FLOODREVIEW_BROKER_URL-redis://broker:6379/0}
  volumes:
    - files:/data
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  database:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: floodreview
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set random letters and digits in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, floodreview]
      interval: 5s
      retries: 12

  # Only these containers can reach it. It holds nothing but the ids of waiting jobs, so it saves nothing.
  broker:
    image: redis:7
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    user: redis
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

  migrate:
    <<: *floodreview
    command: [floodreview, migrate]
    depends_on:
      database: {condition: service_healthy}
    healthcheck: {disable: true}

  web:
    <<: *floodreview
    restart: unless-stopped
    ports: ["127.0.0.1:8000:8000"]  # for the HTTPS proxy alone
    depends_on:
      broker: {condition: service_healthy}
      migrate: {condition: service_completed_successfully}

  worker:
    <<: *floodreview
    command: [floodreview, worker, --pulse, /tmp/pulse]
    restart: unless-stopped
    depends_on:
      broker: {condition: service_healthy}
      migrate: {condition: service_completed_successfully}
    healthcheck:
      test: [CMD-SHELL, "find /tmp/pulse -mmin -1 | grep -q ."]
      interval: 15s
      start_period: 30s

volumes:
  database:
  files:
