"""Runs the `betaline` command as a process, as a user would."""

import json
import os
import subprocess
import sys
from pathlib import Path

COMMAND = [sys.executable, "-m", "betaline"]


class Shell:
    """A shell runs commands in one folder, and kills those still running when it is left."""

    def __init__(self, folder: Path, **variables: str) -> None:
        self.folder = folder
        self.variables = variables
        self._started: list[subprocess.Popen] = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._started:
            with process:
                process.kill()

    def run(self, *words: str, status: int = 0, **variables: str) -> subprocess.CompletedProcess:
        done = subprocess.run([*COMMAND, *words], capture_output=True, **self._place(variables))
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr.partition("log ends")[0]
        return done

    def json(self, *words: str, status: int = 0, **variables: str):
        return json.loads(self.run(*words, "--json", status=status, **variables).stdout)

    def start(self, *words: str, **variables: str) -> subprocess.Popen:
        """Start a command in a process group of its own. It shares the test's standard error."""
        process = subprocess.Popen(
            [*COMMAND, *words], stdout=subprocess.PIPE, process_group=0, **self._place(variables)
        )
        self._started.append(process)
        return process

    def _place(self, variables: dict[str, str]) -> dict:
        environment = os.environ | self.variables | variables
        streams = {"encoding": "utf-8", "stdin": subprocess.DEVNULL}
        return {"cwd": self.folder, "env": environment, **streams}
