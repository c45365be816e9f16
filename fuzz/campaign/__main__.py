"""Entry point: python3 fuzz/campaign (fuzz|nightly) [ARGUMENT...]."""
import importlib
import sys
from pathlib import Path

# Not through PYTHONPATH, which an outside solver would inherit.
sys.path[0] = str(Path(__file__).resolve().parents[2])
sys.exit(importlib.import_module("fuzz.campaign.cli").main(sys.argv[1:]))
