name: CI
on:
  push:
  pull_request:
  schedule:
    - cron: "43 2 * * *"
permissions:
  contents: read
jobs:
  check:
    if: github.event_name != 'schedule'
    name: ${{ matrix.checks }}, Python ${{ matrix.python }}, ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { checks: tests lint wheel, python: "3.11", system: ubuntu-latest }
          - { checks: tests wheel, python: "3.x", system: ubuntu-latest }
          - { checks: tests wheel, python: "3.13", system: macos-latest }
          - { checks: slow, python: "3.11", system: ubuntu-latest }
          - { checks: slow, python: "3.13", system: ubuntu-latest }
          - { checks: lowest package, python: "3.11", system: ubuntu-latest }
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: .ci/run ${{ matrix.checks }}
  night:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - run: .ci/run night
