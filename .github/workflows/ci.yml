name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  all-checks:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      image: debian:12
      # The check on Debian 13 mounts file systems in a chroot.
      options: --privileged
    steps:
      - name: Install git and make
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
        with:
          # The compatibility checks build each release from the history.
          fetch-depth: 0
      - name: Run every check
        run: |
          git config --global --add safe.directory '*'
          .ci/run
