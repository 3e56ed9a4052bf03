"""`python -m exactspp`."""

import sys

from exactspp.cli.commands import main

if __name__ == "__main__":
    sys.exit(main())
