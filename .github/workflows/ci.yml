name: CI
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 3 * * 0"
permissions:
  contents: read
jobs:
  stage:
    name: ${{ matrix.command }}
    runs-on: ubuntu-latest
    timeout-minutes: ${{ github.event_name == 'schedule' && 360 || 60 }}
    strategy:
      fail-fast: false
      matrix:
        command: >-
          ${{ fromJSON(github.event_name == 'schedule'
          && '["long tools tests", "long tools features"]'
          || '["run lint+compile", "run tools test verify containers", "run timings", "run tools installs"]') }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      # Spark and its plugins are resolved into Maven's repository too, and each job needs others.
      - uses: actions/cache@v4
        with:
          path: ~/.m2/repository
          key: maven-${{ matrix.command }}-${{ hashFiles('pom.xml', 'features/**') }}
          restore-keys: maven-${{ matrix.command }}-
      # Ubuntu 24.04 denies user namespaces, which Chromium's sandbox and the full-disk tests need.
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: bash .ci/${{ matrix.command }}
      - if: always() && hashFiles('target/assay/summary.md') != ''
        run: cat target/assay/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always() && hashFiles('target/assay/summary.md') != ''
        uses: actions/upload-artifact@v4
        with:
          name: spark-assay-report-${{ strategy.job-index }}
          path: target/assay
