# shellcheck shell=bash
# What examples/run, tests/run, bench/run and .ci/run share: installing packages, and building.
#
#   EWLAT_BUILD=DIR      build there, in place of build/
#   EWLAT_NO_INSTALL=1   only name the missing packages

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
EWLAT_BUILD=$(realpath -m "${EWLAT_BUILD:-$root/build}" 2>/dev/null || echo "${EWLAT_BUILD:-$root/build}")
export EWLAT_BUILD
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

# shellcheck disable=SC2034  # the scripts that source this file use them
{
  program_packages=(g++ cmake make git libxsimd-dev libeigen3-dev librandom123-dev libcli11-dev
    libtomlplusplus-dev libhdf5-dev liblzf-dev python3 python3-matplotlib python3-h5py)
  test_packages=("${program_packages[@]}" libboost-test-dev libopenmpi-dev openmpi-bin)
  bench_packages=("${program_packages[@]}" libbenchmark-dev)
}

# Installs those of the named Debian packages that are missing. Where it cannot, it names them and goes on, since they
# may be there by other means.
install_packages() {
  local missing=() package sudo=()
  if [[ -n ${CONDA_PREFIX:-} && $(command -v "${CXX:-c++}") == "$CONDA_PREFIX"/* ]]; then return; fi # environment.yml has them
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    [[ -f $EWLAT_BUILD/CMakeCache.txt ]] ||
      echo "This is not Debian or Ubuntu. Install your system's versions of these packages: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|$'\n')installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Missing packages: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  if [[ -z ${EWLAT_NO_INSTALL:-} ]] && command -v "${sudo[0]:-apt-get}" >/dev/null; then
    echo "Installing them${sudo[0]:+ with sudo}." >&2
    "${sudo[@]}" apt-get -qq update >&2 || true
    local install=("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -y --no-install-recommends install)
    "${install[@]}" "${missing[@]}" >/dev/null && return
    # An older release may lack one, which CMake can then fetch.
    local failed=()
    for package in "${missing[@]}"; do "${install[@]}" "$package" >/dev/null 2>&1 || failed+=("$package"); done
    ((${#failed[@]} > 0)) || return 0
    missing=("${failed[@]}")
  fi
  echo "Going on without them. To install them, run as root: apt-get install ${missing[*]}" >&2
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf '%s\n' "$output" >&2
  return 1
}

configure() {
  quietly cmake -S "$root" -B "$EWLAT_BUILD" "$@"
}

# Builds the named targets, configuring first if that has not been done since MPI was installed.
build() {
  local cache=$EWLAT_BUILD/CMakeCache.txt
  mkdir -p "$EWLAT_BUILD"
  (
    if command -v flock >/dev/null; then flock 9; fi # several runs may be started at once
    if [[ ! -f $EWLAT_BUILD/cmake_install.cmake ]]; then
      echo "Building in $EWLAT_BUILD. The first time takes two or three minutes." >&2
      configure
    elif command -v mpicxx >/dev/null && grep -q '^MPI_CXX_COMPILER:.*NOTFOUND' "$cache"; then
      configure -U 'MPI_*'
    fi
    quietly cmake --build "$EWLAT_BUILD" --parallel "$cores" --target "$@"
  ) 9>"$EWLAT_BUILD/.lock"
}
