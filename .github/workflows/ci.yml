name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - uses: mamba-org/setup-micromamba@v2
      - name: Choose the gate's baseline
        env:
          BASE: ${{ github.event.pull_request.base.sha || github.event.before }}
        # With no common commit, as on a branch's first push, the gate uses its pinned baseline.
        run: echo "SOJOURN_BASELINE=$(git merge-base HEAD "$BASE" || true)" >> "$GITHUB_ENV"
      - run: .ci/run
      - name: Write the job's summary
        if: always()
        run: if [ -f jmh/target/summary.md ]; then cat jmh/target/summary.md >> "$GITHUB_STEP_SUMMARY"; fi
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: benchmarks
          path: |
            jmh/target/report.html
            jmh/target/jmh-result.json
            jmh/target/versus.json
            jmh/target/jfr
          if-no-files-found: ignore
