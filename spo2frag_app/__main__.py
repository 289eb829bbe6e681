"""`python -m spo2frag_app` is the `spo2frag` command."""

import sys

from spo2frag_app.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
