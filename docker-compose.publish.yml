# Publishes Redis, so that workers on other machines can join. It is refused with no password.
#
#   docker-compose -f docker-compose.yml -f docker-compose.publish.yml up --build --detach

services:
  redis:
    ports:
      - "6379:6379"
    environment:
      REDISCLI_AUTH: ${COFACTOR_REDIS_PASSWORD:?set a password before Redis is published}
