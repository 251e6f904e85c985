name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  checks:
    name: Checks, and tests against PostgreSQL, RabbitMQ and the doubles
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  real-servers:
    name: Tests against real EventStoreDB, MongoDB and RabbitMQ
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq hledger postgresql pgbouncer
      - run: npm ci
      # Compose reads this file, and the tests do not.
      - run: echo DAYBOOK_API_KEY=unused > .env
      - run: docker compose up --wait --wait-timeout 300 eventstore mongo rabbitmq
      - run: echo "TEST_POSTGRES_URL=$(.ci/postgres start)" >> "$GITHUB_ENV"
      - run: npm test
        env:
          TEST_EVENTSTORE_URL: esdb://127.0.0.1:2113?tls=false
          TEST_MONGO_URL: mongodb://127.0.0.1:27017/?directConnection=true
          TEST_AMQP_URL: amqp://daybook:daybook@127.0.0.1:5672
          CHROMIUM_PATH: /usr/bin/google-chrome
      - if: failure()
        run: docker compose logs --tail 500

  image:
    name: The image with ${{ matrix.file }}
    strategy:
      matrix:
        file: [docker-compose.yml, docker-compose.postgres.yml]
    env:
      COMPOSE_FILE: ${{ matrix.file }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: for name in DAYBOOK_API_KEY POSTGRES_PASSWORD; do echo "$name=$(openssl rand -hex 32)"; done >> "$GITHUB_ENV"
      - run: docker compose up --build --wait --wait-timeout 300
      - name: Runs as a user other than root
        run: test "$(docker compose exec -T daybook id -u)" = 1000
      - name: Keeps a write when every container is replaced
        run: |
          api() { curl --fail-with-body --silent --oauth2-bearer "$DAYBOOK_API_KEY" "http://127.0.0.1:3000/v1$1" "${@:2}"; }
          api /accounts --json '{ "id": "cash", "name": "Cash", "type": "ASSET", "currency": "EUR" }'
          docker compose down
          docker compose up --wait --wait-timeout 300
          api /accounts/cash | jq --exit-status '.name == "Cash"'
      - run: docker compose exec -T daybook daybook verify
      - if: failure()
        run: docker compose logs --tail 500
