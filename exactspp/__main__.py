"""`python -m exactspp`."""

import sys

from exactspp.cli import main

if __name__ == "__main__":
    sys.exit(main())
