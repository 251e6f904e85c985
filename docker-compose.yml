# Daybook on EventStoreDB, MongoDB and RabbitMQ, for one machine. See docs/distributed.md.
# The three servers have no TLS and no secret passwords, so every port is published on loopback only.
name: daybook

x-patient: &patient
  interval: 5s
  timeout: 10s
  retries: 5
  start_period: 60s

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
      DAYBOOK_EVENTSTORE_URL: esdb://eventstore:2113?tls=false
      DAYBOOK_MONGO_URL: mongodb://mongo:27017/?directConnection=true
      DAYBOOK_AMQP_URL: amqp://daybook:daybook@rabbitmq:5672
    ports: ['127.0.0.1:3000:3000']
    # The health check is the image's own.
    depends_on:
      eventstore: { condition: service_healthy }
      mongo: { condition: service_healthy }
      rabbitmq: { condition: service_healthy }

  eventstore:
    # EventStoreDB goes by this name since version 25.
    image: kurrentplatform/kurrentdb:26.0
    platform: linux/amd64
    restart: unless-stopped
    environment:
      KURRENTDB_CLUSTER_SIZE: '1'
      KURRENTDB_INSECURE: 'true'
    ports: ['127.0.0.1:2113:2113']
    volumes: ['eventstore:/var/lib/kurrentdb']
    healthcheck:
      <<: *patient
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:2113/health/live']

  mongo:
    # MongoDB 8 does not start on Linux 6.19 to 7.0.13.
    image: mongo:7.0
    restart: unless-stopped
    # Transactions need a replica set. The health check starts one of a single member.
    command: [mongod, --replSet, rs0, --bind_ip_all]
    ports: ['127.0.0.1:27017:27017']
    # Version 7 cannot open the files of 8, which a volume named `mongo` may hold.
    volumes: ['mongo7:/data/db']
    healthcheck:
      <<: *patient
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - >-
          if (!db.hello().setName) rs.initiate({ _id: 'rs0', members: [{ _id: 0, host: 'localhost:27017' }] });
          quit(db.hello().isWritablePrimary ? 0 : 1);

  rabbitmq:
    image: rabbitmq:4.1-management
    restart: unless-stopped
    # The broker files its data under its host name.
    hostname: rabbitmq
    # A health check run as root could create the Erlang cookie first, which the broker then cannot read.
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: daybook
      RABBITMQ_DEFAULT_PASS: daybook
    ports: ['127.0.0.1:5672:5672', '127.0.0.1:15672:15672']
    volumes: ['rabbitmq:/var/lib/rabbitmq']
    healthcheck:
      <<: *patient
      test: [CMD, rabbitmq-diagnostics, --quiet, check_port_connectivity]

volumes:
  eventstore:
  mongo7:
  rabbitmq:
