# Put POSTGRES_PASSWORD, REDIS_PASSWORD and YINYI_PASSWORD in .env beside this file, then `docker compose up -d`.
# The first two go into URLs, so make them of letters and digits: `openssl rand -hex 24`.

x-yinyi: &yinyi
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  # Time to finish the running batches. One that is cut short is run again.
  stop_grace_period: 60s
  environment:
    YINYI_DB: postgresql://yinyi:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/yinyi
    YINYI_BROKER: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    YINYI_PASSWORD: ${YINYI_PASSWORD:?set it in .env}
    YINYI_LOG_FORMAT: json
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  healthcheck:
    test: [CMD, yinyi, worker, --check]
    interval: 30s
    timeout: 20s
    start_period: 60s

services:
  postgres:
    image: postgres:16
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: yinyi
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the server that first sets up the folder does not listen on.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, yinyi]
      interval: 5s
      retries: 20

  redis:
    image: redis:7.2
    restart: unless-stopped
    user: redis
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    # Nothing is saved: whatever Redis loses is sent again from the database.
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$$REDISCLI_AUTH"']
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 20

  worker:
    <<: *yinyi
    command: [worker, --queues, "extract,learn"]

  # Apart from the others, since a crawl may hold its process for hours while it waits on a site.
  crawler:
    <<: *yinyi
    command: [worker, --queues, crawl, --jobs, "2"]

  scheduler:
    <<: *yinyi
    command: [schedule]
    volumes:
      - ./yinyi.toml:/data/yinyi.toml:ro
      - ./pages:/data/pages:ro
      - dumps:/data/dumps

  flower:
    <<: *yinyi
    command: [monitor, --host, 0.0.0.0, --port, "5555"]
    ports:
      - 127.0.0.1:5555:5555
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:5555/healthcheck')"]
      interval: 30s
      start_period: 30s

  page:
    <<: *yinyi
    command: [serve, --host, 0.0.0.0, --port, "8000"]
    volumes:
      - ./yinyi.toml:/data/yinyi.toml:ro
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health')"]
      interval: 30s
      start_period: 30s

volumes:
  postgres:
  dumps:
