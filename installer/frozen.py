"""The frozen application's entry point."""

import multiprocessing
import sys

from spo2frag_app.cli.main import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # or each batch worker would start the whole program again
    sys.exit(main())
