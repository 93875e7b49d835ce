# shellcheck shell=bash
# Checks a copy of `verify` as a user without the source would meet it.

# works_by_itself FOLDER: runs FOLDER/verify in an empty folder, with nothing else on the PATH. So it
# finds no Rust and no compiler.
works_by_itself() (
    programs=$(cd "$1" && pwd)
    empty=$(mktemp -d)
    trap 'rm -rf "$empty"' EXIT
    cd "$empty" || exit
    alone() {
        env -i PATH="$programs" verify "$@"
    }
    alone --graph petersen --trials 1e7 --seed 1 | grep '^passed'
    test -s reports/petersen-general-1e7/report.html
    alone --protocol five-card-trick | grep '^proved'
    test -s reports/five-card-trick/tree.svg
    if [ "$(uname)" = Darwin ]; then
        libraries=$(otool -L "$programs/verify")
    else
        libraries=$(ldd "$programs/verify")
    fi
    if grep -i 'clang\|llvm\|nauty' <<<"$libraries"; then
        echo "error: verify needs a library that its users lack." >&2
        exit 1
    fi
)

# wheel_works WHEEL FOLDER: installs it from that file alone, in a new virtual environment there.
wheel_works() {
    python3 -m venv "$2"
    "$2/bin/pip" install --quiet --disable-pip-version-check --no-index "$1"
    works_by_itself "$2/bin"
}
