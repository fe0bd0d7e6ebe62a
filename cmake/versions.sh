# shellcheck shell=bash
# Whether this system is new enough. ./run asks before it installs anything.

is_at_least() {
    [[ $(printf '%s\n' "$1" "$2" | sort --version-sort | head -n 1) == "$2" ]]
}

# version_of PACKAGE COMMAND...  What the command prints if it is there, or else what apt would install.
version_of() {
    local package=$1
    shift
    if command -v "$1" >/dev/null; then
        "$@"
    elif command -v apt-get >/dev/null; then
        candidate_version "$package" | sed 's/^[0-9]*://'
    fi | grep -o '[0-9]\+\(\.[0-9]\+\)\+' | head -n 1 || true
}

# too_old NAME LEAST FOUND  Prints a line if it is. Without apt, what is missing is the user's to install.
too_old() {
    if [[ -z $3 ]]; then
        ! command -v apt-get >/dev/null || echo "  It needs $1 $2 or later, and this system has none."
    elif ! is_at_least "$3" "$2"; then
        echo "  It needs $1 $2 or later, and this system has $3."
    fi
}

check_versions() {
    local compiler faults
    read -ra compiler <<<"${CXX:-g++}"
    faults=$(
        too_old CMake 3.25 "$(version_of cmake cmake --version)"
        if [[ $("${compiler[@]}" --version 2>/dev/null) == *clang* ]]; then
            too_old Clang 14 "$(version_of clang "${compiler[@]}" -dumpversion)"
        else
            too_old GCC 12 "$(version_of g++ "${compiler[@]}" -dumpfullversion)"
        fi
        too_old Qt 6.4 "$(version_of qt6-base-dev qmake6 -query QT_VERSION)"
    )
    [[ -n $faults ]] || return 0
    printf '%s\n' "This system is too old for Spectrail, so nothing was installed." "$faults" \
        "Debian 12 and Ubuntu 24.04 have these versions, and so do their successors." >&2
    exit 1
}
