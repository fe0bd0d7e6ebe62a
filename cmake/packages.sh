# shellcheck shell=bash
# The Debian and Ubuntu packages that ./run needs, and how it gets them.

# Of "a|b", one that is installed will do. Otherwise the first that the distribution has is taken.
declare -A packages=(
    [build]="cmake g++ ninja-build pkgconf qt6-base-dev qt6-declarative-dev qt6-declarative-dev-tools libgl-dev
        libxkbcommon-dev libcli11-dev libebur128-dev libfftw3-dev libhwy-dev libjack-jackd2-dev|libjack-dev
        libreaderwriterqueue-dev librtaudio-dev libsndfile1-dev libsoxr-dev libyaml-cpp-dev
        dpf-source libdbus-1-dev libpulse-dev librtmidi-dev libtag-dev|libtag1-dev nlohmann-json3-dev
        libmd-dev libpugixml-dev libutf8proc-dev libxcb1-dev lv2-dev python3-pip
        $(sed '/^#/d; s/ //g' cmake/runtime-packages.txt)"
    [test]="binutils ffmpeg flac jack-example-tools|jackd2|jackd1 jackd2|jackd1 ladspa-sdk libbenchmark-dev
        libltdl7
        liborc-0.4-0t64|liborc-0.4-0 libspeexdsp1 libtdb1 libwrap0 locales pulseaudio-utils qml6-module-qttest
        sonic-pi-samples sordi sox xauth xdotool xvfb dbus libwireplumber-0.4-0|libwireplumber-0.5-0 pipewire-bin"
    [bench]="rev-plugins"
    [hosts]="ardour python3-venv"
    [lint]="appstream clang-format clang-tidy desktop-file-utils shellcheck"
    [clang]="clang libclang-rt-dev llvm"
    [package]="dpkg-dev file"
    [pack]="binutils libbenchmark-dev patchelf"
    [chroot]="debootstrap git"
)

is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query --show --showformat=' ${db:Status-Status}' "$name" 2>/dev/null) == *" installed"* ]] && return 0
    done
    return 1
}

# What apt would install, or nothing.
candidate_version() {
    LC_ALL=C apt-cache policy "$1" 2>/dev/null | sed -n '/(none)/d; s/^ *Candidate: //p'
}

choose_package() {
    local choices=$1 name
    # JACK 1 and 2 exclude each other, and the user's stays.
    if is_installed libjack0; then
        choices=${choices/libjack-jackd2-dev|/}
        choices=${choices/*jackd2|jackd1/jackd1}
    fi
    for name in ${choices//|/ }; do
        [[ $choices != *"|"* || -n $(candidate_version "$name") ]] && break
    done
    echo "$name"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "This needs root, and there is no sudo here. As root, run: $*" >&2
        return 1
    fi
}

# apt can be told to wait for only one of its three locks, so this tries again for as long as any is held.
apt_get() {
    local errors told=
    until { errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 >&3); } 3>&1; do
        if [[ $errors != *"Could not get lock"* ]]; then
            echo "$errors" >&2
            return 1
        fi
        [[ $told ]] || echo "Waiting for another program to finish with apt. ${errors%%$'\n'*}" >&2
        told=yes
        sleep 2
    done
    [[ -z $errors ]] || echo "$errors" >&2
}

update_package_lists() {
    [[ ${lists_are_fresh:-} ]] || apt_get update -qq
    lists_are_fresh=yes
}

# need GROUP...
need() {
    local group package wanted=() missing=()
    for group in "$@"; do
        for package in ${packages[$group]}; do
            wanted+=("$package")
        done
    done
    if ! command -v apt-get >/dev/null; then
        check_versions
        echo "This is not Debian or Ubuntu, so nothing is installed for you. In Debian's names, this needs:" >&2
        echo "${wanted[*]}" | fold -s >&2
        return
    fi

    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || update_package_lists
    [[ " $* " != *" build "* ]] || check_versions
    if ((${#missing[@]} > 0)); then
        mapfile -t missing < <(for package in "${missing[@]}"; do choose_package "$package"; done)
        echo "Installing: ${missing[*]}" >&2
        apt_get install --yes --no-remove --no-install-recommends "${missing[@]}"
    fi
}
