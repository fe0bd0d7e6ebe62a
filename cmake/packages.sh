# shellcheck shell=bash
# The Debian and Ubuntu packages that ./run needs, and how it gets them.

# Of "a|b", the first that the distribution has is taken.
declare -A packages=(
    [build]="cmake g++ ninja-build pkgconf qt6-base-dev qt6-declarative-dev qt6-declarative-dev-tools libgl-dev
        libxkbcommon-dev libcli11-dev libebur128-dev libfftw3-dev libhwy-dev libjack-jackd2-dev
        libreaderwriterqueue-dev librtaudio-dev libsndfile1-dev libsoxr-dev libyaml-cpp-dev
        dpf-source libdbus-1-dev libpulse-dev librtmidi-dev libtag1-dev|libtag-dev nlohmann-json3-dev
        libexpat1-dev libutf8proc-dev libx11-dev libxcb1-dev patch
        $(sed '/^#/d; s/ //g' cmake/runtime-packages.txt)"
    [test]="binutils ffmpeg flac jack-example-tools|jackd2 jackd2 libbenchmark-dev libltdl7 liborc-0.4-0t64|liborc-0.4-0
        libspeexdsp1 libtdb1 libwrap0 locales pulseaudio-utils qml6-module-qttest sonic-pi-samples sox xauth xvfb
        dbus libwireplumber-0.4-0|libwireplumber-0.5-0 pipewire-bin"
    [lint]="appstream clang-format clang-tidy desktop-file-utils shellcheck"
    [clang]="clang libclang-rt-dev llvm"
    [package]="dpkg-dev file"
)

is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query --show --showformat=' ${db:Status-Status}' "$name" 2>/dev/null) == *" installed"* ]] && return 0
    done
    return 1
}

first_available() {
    local name
    for name in ${1//|/ }; do
        [[ $(apt-cache show "$name" 2>/dev/null) == *Version:* ]] && break
    done
    echo "$name"
}

apt_get() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get "$@"
}

# The tests start a PulseAudio of their own. Installing its package would replace a desktop's PipeWire, so it is only
# unpacked into build/.
unpack_pulseaudio() {
    local tools=$PWD/build/tools
    PATH=$PATH:$tools
    command -v pulseaudio >/dev/null && return
    mkdir -p "$tools"
    apt_get update -qq
    (cd "$tools" && apt-get download -qq pulseaudio && dpkg-deb --extract pulseaudio_*.deb pulse && rm pulseaudio_*.deb)
    local core modules
    core=$(dirname "$(find "$tools/pulse" -name 'libpulsecore-*.so')")
    modules=$(dirname "$(find "$tools/pulse" -name module-null-sink.so)")
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q --dl-search-path=%q "$@"\n' \
        "$core:$modules" "$tools/pulse/usr/bin/pulseaudio" "$modules" >"$tools/pulseaudio"
    chmod +x "$tools/pulseaudio"
}

# The tests start a PipeWire of their own too. These three packages would enable it on a desktop, so they are unpacked.
unpack_pipewire() {
    local tools=$PWD/build/tools root=$PWD/build/tools/pipewire-files
    PATH=$PATH:$tools
    command -v wireplumber >/dev/null && command -v pipewire-pulse >/dev/null && command -v pw-jack >/dev/null && return
    mkdir -p "$root"
    apt_get update -qq
    (cd "$root" && apt-get download -qq pipewire-jack pipewire-pulse wireplumber &&
        for package in ./*.deb; do dpkg-deb --extract "$package" . && rm "$package"; done)
    printf '#!/usr/bin/env bash\nexec pipewire -c %q\n' \
        "$root/usr/share/pipewire/pipewire-pulse.conf" >"$tools/pipewire-pulse"
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec "$@"\n' \
        "$(dirname "$(find "$root" -name libjack.so.0)")" >"$tools/pw-jack"
    # WIREPLUMBER_CONFIG_DIR would hide the tests' own settings, which keep it from the real sound cards.
    # shellcheck disable=SC2016
    printf '#!/usr/bin/env bash\ncp -rn %q "$XDG_CONFIG_HOME"\nWIREPLUMBER_DATA_DIR=%q exec %q\n' \
        "$root/usr/share/wireplumber" "$root/usr/share/wireplumber" "$root/usr/bin/wireplumber" >"$tools/wireplumber"
    chmod +x "$tools"/{pipewire-pulse,pw-jack,wireplumber}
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
        echo "This is not Debian or Ubuntu, so nothing is installed for you. In Debian's names, this needs:" >&2
        echo "${wanted[*]}" | fold -s >&2
        return
    fi

    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    if ((${#missing[@]} > 0)); then
        echo "Installing: ${missing[*]}" >&2
        apt_get update -qq
        mapfile -t missing < <(for package in "${missing[@]}"; do first_available "$package"; done)
        apt_get install --yes --no-remove --no-install-recommends "${missing[@]}"
    fi
    if [[ " $* " == *" test "* ]]; then
        unpack_pulseaudio
        unpack_pipewire
    fi
}
