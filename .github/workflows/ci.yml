name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    env:
      LANG: C.UTF-8
      CCACHE_DIR: /tmp/ccache
    steps:
      # Without git, the checkout is a plain archive, and the linters ask git which files there are.
      # `./run` installs everything else.
      - name: Install git
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git

      - uses: actions/checkout@v4

      # The checkout belongs to the runner's user, and the container runs as root.
      - name: Trust the checkout
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"

      - uses: actions/cache@v4
        with:
          path: /tmp/ccache
          key: ccache-${{ github.sha }}
          restore-keys: ccache-

      - run: .ci/run

      - run: ./run sanitize -R '^(unit|cases|fuzz)\.'
