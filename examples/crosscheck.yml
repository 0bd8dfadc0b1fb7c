# A GitHub Actions job for your own solver. Copy it to .github/workflows/, and change the two
# places that are marked.
name: crosscheck
on: [push, pull_request]
jobs:
  crosscheck:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # 1. Where your copy of dmwc is: a folder, a wheel or a git URL.
      - run: pip install ./third_party/dmwc
      # 2. How your solver is built.
      - run: g++ -O2 -std=c++17 -o solver solver.cpp
      - name: Replay earlier findings
        if: hashFiles('corpus/**/*.dmwc') != ''
        run: crosscheck replay corpus --command ./solver
      # Add --stream if the solver can answer many questions in one process.
      - run: crosscheck --n 2000 --command ./solver --with layouts --junit junit.xml --html report.html
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: crosscheck
          path: |
            crosscheck-findings/
            junit.xml
            report.html
