# shellcheck shell=bash
# The tests start a PulseAudio and a PipeWire of their own. Installing these packages would replace or enable a
# desktop's audio server, so they are only unpacked into build/tools.

# unpack FOLDER PACKAGE...
unpack() {
    local folder=$1 package
    shift
    mkdir -p "$folder"
    update_package_lists
    (cd "$folder" && apt-get download -qq "$@")
    for package in "$folder"/*.deb; do
        dpkg-deb --extract "$package" "$folder"
        rm "$package"
    done
}

unpack_pulseaudio() {
    local tools=$1 files=$1/pulse core modules
    command -v pulseaudio >/dev/null && return
    unpack "$files" pulseaudio
    core=$(dirname "$(find "$files" -name 'libpulsecore-*.so')")
    modules=$(dirname "$(find "$files" -name module-null-sink.so)")
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q --dl-search-path=%q "$@"\n' \
        "$core:$modules" "$files/usr/bin/pulseaudio" "$modules" >"$tools/pulseaudio"
    chmod +x "$tools/pulseaudio"
}

unpack_pipewire() {
    local tools=$1 files=$1/pipewire-files
    command -v wireplumber >/dev/null && command -v pipewire-pulse >/dev/null && command -v pw-jack >/dev/null && return
    unpack "$files" pipewire-jack pipewire-pulse wireplumber
    printf '#!/usr/bin/env bash\nexec pipewire -c %q\n' \
        "$files/usr/share/pipewire/pipewire-pulse.conf" >"$tools/pipewire-pulse"
    printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec "$@"\n' \
        "$(dirname "$(find "$files" -name libjack.so.0)")" >"$tools/pw-jack"
    # WIREPLUMBER_CONFIG_DIR would hide the tests' own settings, which keep it from the real sound cards.
    # shellcheck disable=SC2016
    printf '#!/usr/bin/env bash\ncp -rn %q "$XDG_CONFIG_HOME"\nWIREPLUMBER_DATA_DIR=%q exec %q\n' \
        "$files/usr/share/wireplumber" "$files/usr/share/wireplumber" "$files/usr/bin/wireplumber" >"$tools/wireplumber"
    chmod +x "$tools"/{pipewire-pulse,pw-jack,wireplumber}
}

need_test_servers() {
    local tools=$PWD/build/tools
    command -v apt-get >/dev/null || return 0
    PATH=$PATH:$tools
    unpack_pulseaudio "$tools"
    unpack_pipewire "$tools"
}
