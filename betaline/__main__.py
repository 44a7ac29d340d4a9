"""`python -m betaline`, for where the scripts folder is not on the PATH."""

from betaline.cli import main

if __name__ == "__main__":
    main()
