# shellcheck shell=bash
# Finds what the build needs, and installs only what is missing.

# Installs a package, given its name for apt, for dnf and for pacman. Fails where it cannot.
install_package() {
    # Before bash 4.4, `set -u` takes an empty array for unset. So it is expanded only if it has items.
    local as_root=()
    if [ "$(id -u)" != 0 ]; then
        command -v sudo >/dev/null || return 1
        as_root=(sudo)
    fi
    if command -v apt-get >/dev/null; then
        ${as_root[@]+"${as_root[@]}"} apt-get update -qq &&
            ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive \
                apt-get install -y -qq --no-install-recommends "$1"
    elif command -v dnf >/dev/null; then
        ${as_root[@]+"${as_root[@]}"} dnf install -y "$2"
    elif command -v pacman >/dev/null; then
        ${as_root[@]+"${as_root[@]}"} pacman -S --needed --noconfirm "$3"
    else
        return 1
    fi </dev/null >&2
}

# need WHAT APT DNF PACMAN TEST...: installs the package if the test fails, or exits with advice.
need() {
    local what=$1 apt=$2 dnf=$3 pacman=$4
    shift 4
    "$@" >/dev/null 2>&1 && return
    echo "$what is missing, so it is being installed." >&2
    install_package "$apt" "$dnf" "$pacman" && "$@" >/dev/null 2>&1 && return
    cat >&2 <<ADVICE
error: $what could not be installed. Install it, and run this again:
  Debian, Ubuntu   sudo apt-get install $apt
  Fedora           sudo dnf install $dnf
  Arch             sudo pacman -S $pacman
ADVICE
    [ "$what" != libclang ] || cat >&2 <<ADVICE
  macOS            xcode-select --install
If it is installed somewhere else, set LIBCLANG_PATH to the folder that holds it.
ADVICE
    exit 2
}

any_exists() {
    local path
    for path; do
        [ -e "$path" ] && return
    done
    return 1
}

# nauty's bindings need the library and its own C headers. libclang-cpp is another library.
has_libclang() {
    [ -n "${LIBCLANG_PATH:-}" ] && any_exists "$LIBCLANG_PATH"/libclang{,-[0-9]*}.{so*,dylib} && return
    if [ "$(uname)" = Darwin ]; then
        xcode-select -p
        return
    fi
    any_exists /usr{,/local}/lib{,64}/{,llvm*/lib*/,*-linux-gnu*/}libclang{,-[0-9]*}.so* &&
        any_exists /usr{,/local}/lib{,64}/{,llvm*/lib*/}clang/*/include/stddef.h
}

need_build_tools() {
    if ! command -v cargo >/dev/null; then
        echo "error: Rust is missing. Install it with rustup, and run this again." >&2
        exit 2
    fi
    need libclang libclang-dev clang-devel clang has_libclang
}

need_venv() {
    need "Python's venv" python3-venv python3 python python3 -c 'import ensurepip, venv'
}
