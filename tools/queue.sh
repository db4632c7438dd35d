# Sourced by tools/test and .ci/run: runs parts of the suite on several releases, side by side.

# The longest come first, so that the workers end at about the same time.
ALL_PARTS=(window geometry machining features examples documents rest)

# The arguments of tools/run for a part. Every test belongs to exactly one.
arguments_of() {
  case $1 in
  window) echo --gui -m pytest tests/gui ;;
  geometry) echo -m pytest tests/geometry ;;
  machining) echo -m pytest tests/cam ;;
  features) echo -m pytest tests/features ;;
  examples) echo -m pytest tests/test_manual.py ;;
  documents) echo -m pytest tests/install ;;
  rest) echo -m pytest tests --ignore=tests/{gui,geometry,cam,features,test_manual.py,install} ;;
  esac
}

releases=()
queue=()

# enqueue RELEASE PART...
enqueue() {
  local part
  releases+=("$1")
  for part in "${@:2}"; do queue+=("$1-$part"); done
}

# One after another, since apt allows no more. Each leaves its exit status in a file.
install_all() {
  local logs=$1 release status
  for release in "${releases[@]}"; do
    status=0
    (install_release "$release") || status=$?
    echo "$status" >"$logs/status"
    mv "$logs/status" "$logs/$release.installed"
  done
}

# Takes each part that no other worker has taken, and prints its output in one piece.
work() {
  local logs=$1 entry release part start arguments
  for entry in "${queue[@]}"; do
    mkdir "$logs/$entry" 2>/dev/null || continue
    release=${entry%-*} part=${entry##*-}
    until [ -e "$logs/$release.installed" ]; do sleep 1; done
    [ "$(cat "$logs/$release.installed")" = 0 ] || continue
    start=$SECONDS
    read -ra arguments < <(arguments_of "$part")
    if "$REPOSITORY/tools/run" "$release" "${arguments[@]}" >"$logs/$entry/output" 2>&1; then
      touch "$logs/$entry/passed"
    fi
    echo "== FreeCAD $release, $part: $((SECONDS - start)) s" | flock "$logs" cat - "$logs/$entry/output"
  done
}

# Lints, and runs the queue while the later releases are being installed. Afterwards, `missing`
# lists the releases that could not be installed, and `failed` all else that went wrong.
run_queue() {
  local worker entry release
  missing=() failed=()
  logs=$(mktemp -d)
  trap 'rm -rf "$logs"' EXIT
  install_linters
  install_all "$logs" &
  "$REPOSITORY/tools/lint" || failed+=(lint)
  for ((worker = 0; worker < ${CONTOUR_WORKERS:-2}; worker++)); do work "$logs" & done
  wait
  for release in "${releases[@]}"; do
    case $(cat "$logs/$release.installed") in
    0) ;;
    "$CANNOT_INSTALL") missing+=("$release") ;;
    *) failed+=("$release-installing") ;;
    esac
  done
  for entry in "${queue[@]}"; do
    if [ "$(cat "$logs/${entry%-*}.installed")" = 0 ] && [ ! -e "$logs/$entry/passed" ]; then
      failed+=("$entry")
    fi
  done
}
