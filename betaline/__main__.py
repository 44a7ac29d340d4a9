"""This makes `python -m betaline` work, for when the scripts folder is not on the PATH."""

from betaline.cli import main

if __name__ == "__main__":
    main()
