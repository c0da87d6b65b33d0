# Shared by the scripts in this folder and by .ci/run, which set $root first. All output goes to standard error.

build_packages="g++ cmake ninja-build libarchive-dev libboost-dev libcli11-dev"
mpi_packages="libopenmpi-dev openmpi-bin"

# Installs those of the named Debian packages that are missing. Elsewhere it only lists them, and only before
# the first build: CMake will say if one is really absent.
require_packages() {
  if ! command -v apt-get >/dev/null; then
    [ -e "$root/build/netrel" ] || echo "netrel: this needs your system's equivalents of: $*" >&2
    return 0
  fi
  missing=
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="$missing $package"
  done
  [ -n "$missing" ] || return 0
  echo "netrel: installing$missing" >&2
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  mkdir -p "$root/build"
  # shellcheck disable=SC2086
  { $as_root apt-get update -qq &&
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
  } >"$root/build/packages.log" 2>&1 </dev/null && return 0
  cat "$root/build/packages.log" >&2
  echo "netrel: could not install$missing; install them as root, and run this again" >&2
  exit 1
}

# Runs a command while no other of these scripts sets anything up, as both ends of a pipeline would.
one_at_a_time() {
  mkdir -p "$root/build"
  (
    ! command -v flock >/dev/null || flock 9
    "$@"
  ) 9>"$root/build/.lock" >&2 </dev/null
}

# build TARGET [OPTION...]: builds in build/, with the named NETREL_BUILD_ options on as well.
build() {
  target=$1
  shift
  flags=
  for option in COMPILED PROGRAM "$@"; do
    grep -qs "^NETREL_BUILD_$option:BOOL=ON" "$root/build/CMakeCache.txt" || flags="$flags -DNETREL_BUILD_$option=ON"
  done
  if [ ! -e "$root/build/CMakeCache.txt" ]; then
    flags="$flags -GNinja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE=-O2 -DCMAKE_EXPORT_COMPILE_COMMANDS=ON"
  fi
  if [ -n "$flags" ] || { [ ! -e "$root/build/build.ninja" ] && [ ! -e "$root/build/Makefile" ]; }; then
    echo "netrel: configuring the build"
    # shellcheck disable=SC2086
    cmake -S "$root" -B "$root/build" $flags >"$root/build/last.log" 2>&1 || { cat "$root/build/last.log" && exit 1; }
  fi
  # Ninja counts the files off as it compiles them, and stays silent here if there are none.
  if [ -e "$root/build/build.ninja" ] && ninja -C "$root/build" -d explain -n "$target" 2>/dev/null | grep -q 'no work to do'; then
    return 0
  fi
  NINJA_STATUS='netrel: [%f/%t] ' cmake --build "$root/build" --target "$target" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-2}" || exit 1
}
