# Publishes Redis, so that workers on other machines can join. It is refused with no password.
# Name it in .env, since a command that leaves it out would close the port again:
#
#   COMPOSE_FILE=docker-compose.yml:docker-compose.publish.yml

services:
  redis:
    ports:
      - "6379:6379"
    environment:
      REDISCLI_AUTH: ${COFACTOR_REDIS_PASSWORD:?set a password before Redis is published}

  # Other machines cannot see the archive's volume.
  cli:
    environment:
      COFACTOR_ARCHIVE: ${COFACTOR_ARCHIVE:-}
