# The README's commands, as a stranger would type them, with real downloads.
# Tests that need the reference files, which are not public, run in .ci/run instead.
name: README
on: [push, pull_request]
permissions:
  contents: read

jobs:
  pip:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install --constraint requirements.lock --editable .
      - run: epilib country --example
      - run: epilib run --require-data
      - run: epilib country Portugal --end 2020-10-24

  make:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0  # the tests take the releases from history
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make figures
      - run: env -u CI make test  # with CI set, a missing reference file is a failure

  conda:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: conda env create --file environment.yml
      - run: conda run --name epilib epilib country --example
