# shellcheck shell=bash
# Installing and building, for ./run and the drivers that it calls. All talk goes to stderr.

set -o pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() { printf 'run: %s\n' "$*" >&2; }

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# need GROUP...: installs what is missing from those groups of .ci/packages.
need() {
  local group package wanted=() missing=() line installed as_root=()
  for group in "$@"; do
    while read -r -a line; do
      if [[ ${line[0]:-} == "$group:" ]]; then wanted+=("${line[@]:1}"); fi
    done <"$root/.ci/packages"
  done
  if ! is_debian_12; then
    say "this is not Debian 12, so install your system's equivalents of: ${wanted[*]}"
    return
  fi
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)
  for package in "${wanted[@]}"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  if ! { "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}"; } </dev/null >&2; then
    say "could not install them; as root, run: apt-get install ${missing[*]}"
    exit 2
  fi
}

# configure PRESET [CMAKE OPTION...]: quiet unless it fails.
configure() {
  local log
  say "configuring build/$1"
  if ! log=$(cd "$root" && cmake --preset "$@" 2>&1); then
    printf '%s\n' "$log" >&2
    rm -f "$root/build/$1/build.ninja"
    exit 2
  fi
}

# compile PRESET [TARGET...]: brings a configured build up to date; silent if it already is.
compile() {
  local folder=$root/build/$1
  shift
  ninja -C "$folder" -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "$@" </dev/null 2>&1 |
    sed -uE '/^ninja: (Entering|no work)|Re-checking globbed/d' >&2 || exit 2
}

# build PRESET [TARGET...]: builds with the harness.
build() {
  local folder=$root/build/$1
  if [[ ! -f $folder/build.ninja ]] ||
    { [[ $1 == release ]] && grep -qx 'CDCP_HARNESS:BOOL=OFF' "$folder/CMakeCache.txt"; }; then
    configure "$1"
  fi
  compile "$@"
}

# build_command: builds build/release/bin/cdcp, which needs none of the harness's packages.
build_command() {
  need library maps
  [[ -f $root/build/release/build.ninja ]] || configure release -DCDCP_HARNESS=OFF
  compile release cdcp_command
}
