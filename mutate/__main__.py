import signal
import sys

from bench.common.files import ROOT
from mutate.cli import main

signal.signal(signal.SIGTERM, signal.default_int_handler)
sys.exit(main(ROOT, sys.argv[1:]))
