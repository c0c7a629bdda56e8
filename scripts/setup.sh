# Sourced by the other scripts: installs what is missing and builds. It prints to standard error only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
python=/usr/bin/python3 # GNU Radio belongs to this one, whatever is first on PATH

say() { echo "$*" >&2; }

# The packages in the given sections of packages.txt.
packages_for() {
    awk -v wanted=" $* " '
        /^\[/ { section = substr($1, 2, length($1) - 2); next }
        /^[a-z]/ && index(wanted, " " section " ") { print $1 }' "$root/scripts/packages.txt"
}

install_packages() {
    local needed missing=() package as_root=()
    mapfile -t needed < <(packages_for "$@")
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        if [ ! -x "$build/bin/modemkit" ]; then
            say "This is not a Debian system. Install its equivalents of these packages yourself:"
            say "  ${needed[*]}"
        fi
        python=$(command -v python3)
        return
    fi
    local installed
    installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "${needed[@]}" 2>/dev/null || true)
    for package in "${needed[@]}"; do
        grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0

    say "Installing these Debian packages: ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            say "That needs root, and there is no sudo. As root, run: apt-get install ${missing[*]}"
            exit 1
        fi
        as_root=(sudo)
    fi
    # Standard input may be a signal on its way to modemkit.
    "${as_root[@]}" apt-get update -qq </dev/null >&2 || say "Going on with the package lists at hand."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" </dev/null >&2
}

# Runs a command and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) || { say "$output"; exit 1; }
}

# Arguments go to CMake's configure step.
build_what_changed() {
    if [ ! -f "$build/build.ninja" ] && [ ! -f "$build/Makefile" ]; then
        say "Building in $build; this takes a few minutes the first time."
        quietly cmake -S "$root" -B "$build" -G Ninja "$@"
    elif [ $# -gt 0 ]; then
        quietly cmake -S "$root" -B "$build" "$@"
    fi
    quietly cmake --build "$build" --parallel "$(build_jobs)"
}

# A compiler with pybind11 in it takes up to a gigabyte, which a small computer notices.
build_jobs() {
    awk -v cores="$(nproc)" '/^MemTotal/ {
        jobs = int($2 / 900000); print (jobs < 1 ? 1 : jobs < cores ? jobs : cores) }' /proc/meminfo
}

# Both ends of a pipeline may set up at once, so they take turns.
in_turn() {
    mkdir -p "$build"
    {
        flock 9
        "$@"
    } 9>"$build/setup.lock"
}

# Arguments are sections of packages.txt.
set_up() {
    in_turn install_packages "$@"
    in_turn build_what_changed
}
