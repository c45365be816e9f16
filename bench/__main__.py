"""Entry point of the drivers: python3 bench (parts|tracking|report) [ARGUMENT...]."""
import importlib
import signal
import sys
from pathlib import Path

# Not through PYTHONPATH, which an outside solver would inherit.
sys.path[0] = str(Path(__file__).resolve().parents[1])
signal.signal(signal.SIGTERM, signal.default_int_handler)
try:
    sys.exit(importlib.import_module(f"bench.{sys.argv[1]}.main").main(sys.argv[2:]))
except KeyboardInterrupt:
    print("\ninterrupted", file=sys.stderr)
    sys.exit(130)
