#!/bin/sh
# Installed as cdcp-harness: what ./run does for an outside solver, with no checkout or compiler.
set -eu
CDCP_LAUNCHER=$(readlink -f -- "$0")
export CDCP_LAUNCHER
unset CDCP_ROOT
home=$(dirname -- "$CDCP_LAUNCHER")/@home_from_bin@

usage() {
  cat <<'END'
usage: cdcp-harness COMMAND [ARGUMENT...]       (each takes --help)

  props      check a solver on random regions:  --solver CMD
  fuzz       give it degenerate shapes for a while:  --solver CMD [--seconds S]
  nightly    the long campaign of both:  --solver CMD [--minutes M]
  track      fail if it got slower or worse:  --solver-base CMD --solver-head CMD
  bench      tables and plots:  --solver CMD [--cases FILE] [--out FOLDER]
  generate   one random region or case:  --family F -n N --seed S

CMD is run as `CMD REGION.wkt K`, and prints {"radius": R, "centers": [[X, Y], ...]}.
Results go to build/results in the current folder. See your-solver.md among the docs.
END
}

# The system's Python comes first, since it has the system's Matplotlib and Jinja.
run_python() {
  for python in "${CDCP_PYTHON:-/usr/bin/python3}" python3; do
    if command -v "$python" >/dev/null; then exec "$python" -B "$@"; fi
  done
  echo "cdcp-harness: this command needs Python 3.11" >&2
  exit 2
}

command=${1:-help}
if [ $# -gt 0 ]; then shift; fi
case $command in
  props | generate) exec "$home/bin/cdcp_$command" "$@" ;;
  fuzz | nightly) run_python "$home/fuzz/campaign" "$command" "$@" ;;
  bench) run_python "$home/bench" parts "$@" ;;
  track) run_python "$home/bench" tracking "$@" ;;
  help | -h | --help) usage ;;
  *)
    echo "cdcp-harness: unknown command '$command'" >&2
    usage >&2
    exit 2
    ;;
esac
