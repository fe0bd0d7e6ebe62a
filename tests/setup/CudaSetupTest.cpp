#include "app/compute/Compute.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <filesystem>
#include <string>
#include <utility>

namespace spectrail::test {

class CudaSetupTest : public QObject {
    Q_OBJECT

    static Outcome shell(const Scratch& folder, const std::string& script) {
        return Child("bash", {"-ec", script}, folder.path()).finish();
    }

private slots:
    void aToolkitThatCannotCompileCostsOnlyTheModule() {
        const Scratch folder;
        writeBytes(folder / "nvcc", "#!/bin/sh\necho 'host_config.h: error: unsupported GNU version!' >&2; exit 1");
        writeBytes(folder / "CMakeLists.txt",
                   "cmake_minimum_required(VERSION 3.25)\nproject(Trial NONE)\n"
                   "include(\"" SPECTRAIL_SOURCE "/cmake/Cuda.cmake\")\nmessage(\"has ${hasCuda}\")");
        const Outcome outcome = shell(folder, "chmod +x nvcc; CUDACXX=$PWD/nvcc cmake -G Ninja -B build");
        QCOMPARE(outcome.status, 0);
        for (const char* part : {"Building without the GPU", "unsupported GNU version", "has OFF"})
            VERIFY_CONTAINS(outcome.errors, part);
    }

    /// The module is an empty one, so its version is what is refused once it has loaded.
    void theModuleFindsFetchedLibrariesAndTheirOwn() {
        const Scratch folder;
        std::filesystem::copy(SPECTRAIL_CLI, folder.path());
        QCOMPARE(
            shell(folder, R"(library() { c++ -shared -x c++ /dev/null -x none -Wl,--no-as-needed,-soname,$1 -o "$@"; }
                                  library libnvJitLink.so.99
                                  library libcufft.so.99 libnvJitLink.so.99
                                  library libspectrail-cuda.so libcufft.so.99
                                  mkdir -p data/spectrail/cuda/nvidia/cu13/lib
                                  mv *.99 data/spectrail/cuda/nvidia/cu13/lib)")
                .status,
            0);
        const std::string command = "./spectrail-cli selftest --backend cuda";
        const QString without = shell(folder, command).errors;
        VERIFY_CONTAINS(without, "libcufft.so.99 is missing");
        VERIFY_CONTAINS(without, "./run cuda");
        VERIFY_CONTAINS(shell(folder, "XDG_DATA_HOME=$PWD/data " + command).errors, "belongs to another version");

        std::string place = "data/spectrail/cuda/nvidia/cu13/lib";
        for (const auto& [next, variable] :
             {std::pair{"toolkit/lib64", "CUDA_PATH=$PWD/toolkit"},
              {"target/nvidia/cufft/lib", "PYTHONPATH=$PWD/target"},
              {"venv/lib/python3.12/site-packages/nvidia/cu13/lib", "PATH=$PWD/venv/bin/"},
              {"pyenv/versions/3.11/lib/python3.11/site-packages/nvidia/cu13/lib", "PATH=$PWD/pyenv/shims"},
              {"home/.local/lib/python3.11/site-packages/nvidia/cu13/lib", "HOME=$PWD/home"}}) {
            makeFolder((folder / next).parent_path());
            std::filesystem::rename(folder / place, folder / next);
            place = next;
            VERIFY_CONTAINS(shell(folder, std::string(variable).append(" ").append(command)).errors,
                            "belongs to another version");
        }
    }

    void withNoCardTheStatusLineJustSaysCpu() {
        if (nvidiaDriverRuns() || hasNvidiaCard())
            QSKIP("This machine has a card.");
        const Compute compute({.threads = 1});
        QCOMPARE(compute.summary(), "CPU");
        VERIFY_CONTAINS(compute.description().c_str(), "no NVIDIA driver or card");
    }
};

SPECTRAIL_TEST(CudaSetupTest)

} // namespace spectrail::test

#include "CudaSetupTest.moc"
