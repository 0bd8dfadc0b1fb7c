name: crosscheck
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      # Where your copy of dmwc is: a folder, a wheel or a git URL.
      - run: pip install ./third_party/dmwc
      - run: crosscheck
