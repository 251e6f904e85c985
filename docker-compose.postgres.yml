# Daybook on PostgreSQL, for one machine. See docs/postgresql.md.
name: daybook-postgres

services:
  daybook:
    build: .
    init: true
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    stop_grace_period: 30s
    environment:
      # Inside its container the server listens beyond loopback, which it does only with a key.
      DAYBOOK_API_KEY: ${DAYBOOK_API_KEY:?set it to a secret, such as the output of openssl rand -hex 32}
      DAYBOOK_BOOK: ${DAYBOOK_BOOK:-main}
      DAYBOOK_POSTGRES_URL: postgres://daybook@postgres:5432/daybook
      # Outside the URL, it needs no escaping.
      PGPASSWORD: &password ${POSTGRES_PASSWORD:?set it to a secret, and keep it for as long as the volume}
    ports: ['127.0.0.1:3000:3000']
    # The health check is the image's own.
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: daybook
      POSTGRES_PASSWORD: *password
    volumes: ['postgres:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, daybook]
      interval: 5s
      start_period: 60s

volumes:
  postgres:
