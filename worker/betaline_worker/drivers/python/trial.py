"""This script tries out an interpreter. Any version of Python can run it, even 2.7.

    python trial.py FILE

It writes its version to the file `version`, and compiles FILE without running it.
"""

# ruff: noqa: PTH123

import sys

if __name__ == "__main__":
    with open("version", "w") as target:
        target.write(" ".join(map(str, sys.version_info[:2])))
    with open(sys.argv[1], "rb") as source:
        try:
            compile(source.read(), sys.argv[1], "exec")
        except (SyntaxError, ValueError) as error:
            sys.exit(str(error))
