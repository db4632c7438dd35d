# Sourced by the other tools: installs a FreeCAD release and runs commands with it.
#
# Each Debian suite packages one FreeCAD release. The machine's own is installed with apt; any
# other goes into a Debian root under $CONTOUR_CACHE. The releases that Debian lacks are
# conda-forge's builds, which micromamba installs there too.

REPOSITORY=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${CONTOUR_CACHE:-/var/cache/contour-workbench}
CANNOT_INSTALL=75 # the exit status for "this release could not be set up"

declare -A SUITE_OF=([0.20]=bookworm [1.0]=trixie [1.1]=forky)
declare -A CONDA_BUILD_OF=([0.21]=0.21.2 [weekly]=2026.09.16)
WINDOW_PACKAGES=(git xvfb xauth xdotool libgl1-mesa-dri fonts-dejavu-core fonts-dancingscript)
FREECAD_PACKAGES=(freecad python3-scipy python3-pytest python3-hypothesis python3-shapely
  python3-ezdxf python3-matplotlib python3-pip python3-hatchling "${WINDOW_PACKAGES[@]}")
CONDA_PACKAGES=(scipy pytest hypothesis shapely matplotlib-base pip hatchling ezdxf defusedxml)
HOST_PACKAGES=(linuxcnc-uspace python3-venv)
LINTERS=(ruff==0.14.10 mypy==1.19.1 numpy==2.2.6)

fail() {
  echo "$1" >&2
  exit "${2:-1}"
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

is_release() {
  [[ " ${!SUITE_OF[*]} ${!CONDA_BUILD_OF[*]} " == *" $1 "* ]]
}

is_from_conda() {
  [ -n "${CONDA_BUILD_OF[$1]:-}" ]
}

own_release() {
  local suite release
  suite=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
  for release in "${!SUITE_OF[@]}"; do
    [ "${SUITE_OF[$release]}" = "$suite" ] && echo "$release" && return
  done
  fail "These tools need Debian 12 or 13."
}

# install_packages ROOT PACKAGE...: installs those that are missing in the system at ROOT.
install_packages() {
  local root=$1 installed
  shift
  installed=$(dpkg-query --admindir="$root/var/lib/dpkg" -W -f '${db:Status-Status}\n' "$@" \
    2>/dev/null | grep -cx installed || true)
  [ "$installed" = $# ] && return
  echo "Installing $*"
  as_root chroot "$root" env DEBIAN_FRONTEND=noninteractive LC_ALL=C.UTF-8 sh -c \
    'apt-get update -qq; apt-get install -qq --no-install-recommends "$@" >/dev/null' sh "$@"
}

# The Debian mirror that this machine already uses.
mirror() {
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1
}

build_root() {
  local suite=$1 root=$2
  if [ ! -e "$root/.bootstrapped" ]; then
    install_packages / debootstrap || return
    echo "Building a Debian $suite root in $root"
    as_root rm -rf --one-file-system "$root"
    as_root mkdir -p "$root"
    # Older debootstraps have no script for newer suites, and sid's serves them all.
    as_root debootstrap --variant=minbase "$suite" "$root" "$(mirror)" sid >/dev/null || return
    as_root touch "$root/.bootstrapped"
  fi
  install_packages "$root" "${FREECAD_PACKAGES[@]}"
}

install_from_conda() {
  local home=$CACHE/$1 packages=("freecad=${CONDA_BUILD_OF[$1]}" "${CONDA_PACKAGES[@]}") micromamba
  install_packages / "${WINDOW_PACKAGES[@]}" || return
  [ "$(cat "$home/.installed" 2>/dev/null)" = "${packages[*]}" ] && return
  if ! micromamba=$(command -v micromamba); then
    echo "FreeCAD $1 is conda-forge's build, and needs micromamba on the PATH." >&2
    return 1
  fi
  echo "Installing ${packages[*]} in $home"
  as_root rm -rf --one-file-system "$home"
  as_root "$micromamba" create --yes --quiet --root-prefix "$CACHE/micromamba" --prefix "$home" \
    --override-channels --channel conda-forge "${packages[@]}" || return
  echo "${packages[*]}" | as_root tee "$home/.installed" >/dev/null
}

install_release() {
  local release=$1
  is_release "$release" || fail "Unknown release '$release': use 0.20, 0.21, 1.0, 1.1 or weekly."
  install_packages / "${HOST_PACKAGES[@]}" || fail "Could not install ${HOST_PACKAGES[*]}."
  if [ "$release" = "$(own_release)" ]; then
    install_packages / "${FREECAD_PACKAGES[@]}"
  elif is_from_conda "$release"; then
    install_from_conda "$release"
  else
    build_root "${SUITE_OF[$release]}" "$CACHE/$release"
  fi || fail "FreeCAD $release could not be installed." "$CANNOT_INSTALL"
}

install_linters() {
  local home=$CACHE/linters
  [ "$(cat "$home/.installed" 2>/dev/null)" = "${LINTERS[*]}" ] && return
  install_packages / "${HOST_PACKAGES[@]}"
  as_root /usr/bin/python3 -m venv "$home"
  as_root "$home/bin/pip" install --quiet "${LINTERS[@]}"
  echo "${LINTERS[*]}" | as_root tee "$home/.installed" >/dev/null
}

# with_release RELEASE COMMAND...: runs the command, in the repository, where that FreeCAD is.
with_release() {
  local release=$1
  shift
  if [ "$release" = "$(own_release)" ]; then
    (cd "$REPOSITORY" && "$@")
  elif is_from_conda "$release"; then
    (cd "$REPOSITORY" && PATH=$CACHE/$release/bin:$PATH "$@")
  else
    as_root unshare --mount "$REPOSITORY/tools/enter-root" "$CACHE/$release" "$REPOSITORY" "$@"
  fi
}
