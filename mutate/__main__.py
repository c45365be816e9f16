"""Entry point of ./run mutate: python3 mutate [ARGUMENT...]."""
import importlib
import signal
import sys
from pathlib import Path

# Not through PYTHONPATH or PYTHONSAFEPATH, which the tests would inherit.
root = Path(__file__).resolve().parents[1]
sys.path[0] = str(root)
signal.signal(signal.SIGTERM, signal.default_int_handler)
sys.exit(importlib.import_module("mutate.cli").main(root, sys.argv[1:]))
