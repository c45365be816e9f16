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

# A new warning must stop our own checks on the compilers that we know, and nobody else. A build
# keeps its setting, since a change would compile everything again, unless CDCP_WERROR is set.
new_werror=OFF
prefer_werror() { if is_debian_12; then new_werror=ON; fi; }

# folder_of PRESET: as CMakePresets.json has it. build/plain is left to users' own builds.
folder_of() { echo "$root/build/${1/#plain/fuzz-plain}"; }

# cached PRESET NAME: the value of an option in that build, if it has one.
cached() { sed -n "s/^$2:[A-Z]*=//p" "$(folder_of "$1")/CMakeCache.txt" 2>/dev/null || true; }

# is_configured PRESET
is_configured() {
  [[ -f $(folder_of "$1")/build.ninja &&
    (-z ${CDCP_WERROR:-} || $CDCP_WERROR == "$(cached "$1" CDCP_WERROR)") ]]
}

# configure PRESET [CMAKE OPTION...]: quiet unless it fails.
configure() {
  local log werror=${CDCP_WERROR:-$(cached "$1" CDCP_WERROR)}
  say "configuring the preset $1"
  if ! log=$(cd "$root" && cmake --preset "$@" -DCDCP_WERROR="${werror:-$new_werror}" 2>&1); then
    printf '%s\n' "$log" >&2
    rm -f "$(folder_of "$1")/build.ninja"
    exit 2
  fi
}

# compile PRESET [TARGET...]: brings a configured build up to date; silent if it already is.
compile() {
  local folder
  folder=$(folder_of "$1")
  shift
  ninja -C "$folder" -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" "$@" </dev/null 2>&1 |
    sed -uE '/^ninja: (Entering|no work)|Re-checking globbed/d' >&2 || exit 2
}

# build PRESET [TARGET...]: builds with the harness.
build() {
  if ! is_configured "$1" || [[ $1 == release && $(cached "$1" CDCP_HARNESS) == OFF ]]; then
    configure "$1"
  fi
  compile "$@"
}

# configure_release [CMAKE OPTION...]: leaves the harness out, unless it is in already.
# shellcheck disable=SC2120  # the drivers pass options
configure_release() {
  local harness
  harness=$(cached release CDCP_HARNESS)
  configure release -DCDCP_HARNESS="${harness:-OFF}" "$@"
}

# build_command: builds build/release/bin/cdcp, which needs none of the harness's packages.
build_command() {
  need library maps exact
  is_configured release || configure_release
  compile release cdcp_command
}
