# A GitHub Actions gate for your own solver. Copy it to .github/workflows/, and change the two
# places that are marked.
name: crosscheck
on:
  pull_request:
  schedule:
    - cron: "17 3 * * *"
permissions:
  contents: read
env:
  # 1. Where your copy of dmwc is: a folder, a wheel or a git URL.
  DMWC: ./third_party/dmwc
  # 2. How your solver is built. Flags and the name of the program are added to it.
  BUILD: g++ -O2 -std=c++17 solver.cpp
jobs:
  gate:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      # This is the merge commit. Its first parent is the base as it is now.
      - uses: actions/checkout@v6
        with:
          fetch-depth: 2
      - run: git worktree add base HEAD^1
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install "$DMWC"
      - name: Build the head and the base
        run: |
          bash -c "$BUILD -o new"
          cd base && bash -c "$BUILD -o ../old"
      - name: The saved corpus
        if: hashFiles('corpus/**/*.dmwc') != ''
        run: crosscheck replay corpus --command ./new --stream --timeout-is-fault
      # Leave --stream out everywhere if the solver answers one question and ends.
      - name: A campaign
        run: crosscheck --command ./new --stream --with layouts --junit junit.xml --html report.html
      # If the solver prints a line 'c nodes N', add --counter nodes for a gate with no noise.
      # If it is randomized, give every step --expect one-sided, and the campaign --min-rate-each.
      - name: The time gate
        run: crosscheck --baseline ./old --command ./new --stream --max-slowdown 1.5 --html times.html
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: crosscheck
          path: |
            crosscheck-findings/
            junit.xml
            *.html
  fuzz:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install "$DMWC"
      - run: bash -c "$BUILD $(crosscheck fuzz --cflags) -o traced"
      # A cache cannot change, so each night saves a new one and restores the latest.
      - uses: actions/cache/restore@v5
        with:
          path: fuzz-corpus
          key: fuzz-corpus-${{ github.run_id }}
          restore-keys: fuzz-corpus-
      - run: crosscheck fuzz --command ./traced --stream --corpus fuzz-corpus --duration 1h --seed random
      - uses: actions/cache/save@v5
        if: always()
        with:
          path: fuzz-corpus
          key: fuzz-corpus-${{ github.run_id }}
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: fuzz
          path: crosscheck-findings/
