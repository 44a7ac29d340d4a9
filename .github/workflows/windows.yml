# Runs tests/windows on a hosted Windows runner. docs/windows.md says what has been run.
name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  one-machine:
    runs-on: windows-2025
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      # A virtual environment's python.exe is a launcher, so it adds a process to every tree.
      - run: python -m venv .venv
      - run: .venv\Scripts\python -m pip install . pytest pytest-timeout
      - run: .venv\Scripts\python -m pytest tests/windows

  worker-of-a-linux-server:
    runs-on: windows-2025
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python -m venv .venv
      - run: .venv\Scripts\python -m pip install . pytest pytest-timeout
      # WSL 1 shares the loopback address with Windows.
      - uses: Vampire/setup-wsl@v6
        with:
          distribution: Ubuntu-24.04
          wsl-version: 1
          additional-packages: postgresql python3-venv redis-server
      - name: Run the server in WSL, and the worker on Windows
        shell: wsl-bash {0}
        run: |
          python3 -m venv /opt/betaline
          /opt/betaline/bin/pip install . pytest
          /opt/betaline/bin/python -m tests.windows.server \
            .venv/Scripts/python.exe -m pytest tests/windows/test_cluster.py
