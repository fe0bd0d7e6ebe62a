# shellcheck shell=bash
# NVIDIA's compiler and cuFFT for a user who has only the driver. Cuda.cmake and the programs look in the same folder.

cuda_version=13.0
least_driver=580
least_capability=7.5
cuda_size="about 0.7 GB"
if [[ ${XDG_DATA_HOME:-} == /* ]]; then
    cuda_folder=$XDG_DATA_HOME/spectrail/cuda
else
    cuda_folder=${HOME:-}/.local/share/spectrail/cuda
fi

# The highest of all cards, or nothing.
ask_driver() {
    nvidia-smi --query-gpu="$1" --format=csv,noheader 2>/dev/null | grep -x '[0-9.]\+' | sort --version-sort |
        tail -n 1 || true
}

# Nothing if no driver runs.
driver_version() {
    local version
    version=$(ask_driver driver_version)
    [[ $version ]] || version=$(grep -so '[0-9]\{3,\}\.[0-9.]\+' /proc/driver/nvidia/version | head -n 1 || true)
    echo "$version"
}

# Prints why the download would be of no use, if it would.
cuda_obstacle() {
    local driver capability
    driver=$(driver_version)
    capability=$(ask_driver compute_cap)
    if [[ $capability ]] && ! is_at_least "$capability" $least_capability; then
        echo "This NVIDIA card has compute capability $capability, and Spectrail needs $least_capability or later" \
            "(a GeForce 16 or 20, or newer). It plays on the CPU."
    elif [[ $driver ]] && ! is_at_least "$driver" $least_driver; then
        echo "The NVIDIA driver is version $driver, and CUDA $cuda_version needs $least_driver or later. Install a newer" \
            "driver and run \"./run cuda\", or install your distribution's own CUDA 12 (nvidia-cuda-toolkit)" \
            "and run \"./run build\"."
    fi
}

has_fetched_cuda() {
    [[ -x $cuda_folder/nvidia/cu13/bin/nvcc ]]
}

has_cuda_toolkit() {
    has_fetched_cuda || command -v "${CUDACXX:-nvcc}" >/dev/null ||
        [[ -x ${CUDAToolkit_ROOT:-${CUDA_PATH:-/usr/local/cuda}}/bin/nvcc ]]
}

fetch_cuda() {
    has_fetched_cuda && return
    echo "Fetching NVIDIA's CUDA $cuda_version compiler and cuFFT from PyPI into $cuda_folder. They take $cuda_size." >&2
    echo "They are NVIDIA's, under its own licence and not Spectrail's: https://docs.nvidia.com/cuda/eula/" >&2

    # The folder appears whole or not at all. pip works beside it, since /tmp may be a small part of the memory.
    local partial=$cuda_folder.partial library
    rm -rf "$partial"
    mkdir -p "$partial/work"
    if ! TMPDIR=$partial/work PIP_USER=0 PIP_REQUIRE_VIRTUALENV=0 PIP_ROOT_USER_ACTION=ignore python3 -m pip install \
        --disable-pip-version-check --no-cache-dir --only-binary :all: --progress-bar on --target "$partial/cuda" \
        "cuda-toolkit[nvcc,cudart,cufft,cccl,crt,nvvm]==$cuda_version.*"; then
        rm -rf "$partial"
        echo "The download failed, as pip says above. Nothing was changed; \"./run cuda\" tries again." >&2
        exit 1
    fi
    # The wheels have no links, and the linker and nvcc expect these.
    for library in "$partial"/cuda/nvidia/cu13/lib/lib{cudart,cufft}.so.*; do
        ln -s "${library##*/}" "${library%.so.*}.so"
    done
    ln -s lib "$partial/cuda/nvidia/cu13/lib64"
    rm -rf "$cuda_folder"
    mv "$partial/cuda" "$cuda_folder"
    rm -rf "$partial"
}

# For a machine with a driver and no toolkit. It asks only on a terminal, and takes one no for an answer.
offer_cuda() {
    if has_cuda_toolkit || [[ -z $(driver_version) ]]; then
        return
    fi
    local obstacle answer declined=build/cuda-declined
    obstacle=$(cuda_obstacle)
    if [[ $obstacle ]]; then
        echo "Building without the GPU. $obstacle" >&2
        return
    fi
    if [[ -t 0 && -t 2 && ! -e $declined ]]; then
        echo "To use your NVIDIA card, Spectrail needs NVIDIA's compiler and cuFFT: $cuda_size, under NVIDIA's licence." >&2
        read -rp "Fetch them now? [y/N] " answer || true
        if [[ $answer == [Yy]* ]]; then
            fetch_cuda
            return
        fi
        mkdir -p build
        touch $declined
    fi
    echo "Building without the GPU. To use your NVIDIA card, run \"./run cuda\"." >&2
}
