# A cluster on one machine. No port is published: docker-compose.publish.yml lets others join.
#
#   make up
#   docker-compose run --rm cli solve examples/queens-8.cnf

x-cofactor: &cofactor
  build: .
  init: true
  environment:
    COFACTOR_REDIS_URL: redis://redis:6379
    COFACTOR_REDIS_PASSWORD: ${COFACTOR_REDIS_PASSWORD:-}
    COFACTOR_ARCHIVE: ${COFACTOR_ARCHIVE:-/archive}
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:
    AWS_SESSION_TOKEN:
    AWS_REGION:
    AWS_DEFAULT_REGION:
    AWS_ENDPOINT_URL:
    AWS_ENDPOINT_URL_S3:
  volumes:
    - archive:/archive
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7
    command:
      - redis-server
      - --appendonly
      - "yes"
      - --maxmemory
      - ${COFACTOR_REDIS_MEMORY:-2gb}
      - --maxmemory-policy
      - noeviction
      - --protected-mode
      - "no"
      - --requirepass
      - ${COFACTOR_REDIS_PASSWORD:-}
    environment:
      REDISCLI_AUTH: ${COFACTOR_REDIS_PASSWORD:-}
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 2s
      timeout: 5s
      retries: 150  # a large append-only file takes minutes to load
    volumes:
      - jobs:/data
    restart: unless-stopped

  coordinator:
    <<: *cofactor
    command: [coordinator]
    restart: unless-stopped

  worker:
    <<: *cofactor
    # Without a cap, each container would count on half of the host's memory.
    command: [worker, --processes, "1", --memory, "${COFACTOR_WORKER_MEMORY:-1G}"]
    deploy:
      replicas: ${COFACTOR_WORKERS:-2}
    restart: unless-stopped

  cli:
    <<: *cofactor
    profiles: [cli]
    working_dir: /files
    volumes:
      - archive:/archive
      - type: bind  # The short form takes a bare folder name for a volume's.
        source: ${COFACTOR_FILES:-.}
        target: /files
        read_only: true

volumes:
  archive:
  jobs:
