#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QString>

#include <filesystem>
#include <optional>
#include <string>

namespace spectrail::test {

/// ./run on a copy, with stand-ins for apt, pip, the compilers and the driver, which note how they are called.
class RunScriptTest : public QObject {
    Q_OBJECT

    std::optional<Scratch> folder_;

    void standIn(const std::string& name, const std::string& script) {
        const Path file = *folder_ / ("bin/" + name);
        writeBytes(file, QByteArray::fromStdString("#!/bin/bash\necho " + name + " \"$*\" >>\"$CALLS\"\n" + script));
        std::filesystem::permissions(file, std::filesystem::perms::owner_all);
    }

    void driver(const std::string& version) {
        standIn("nvidia-smi", "[[ $1 == *compute_cap ]] && echo 8.6 || echo " + version);
    }

    Outcome run(const std::string& command) {
        const std::string script = "export PATH=$PWD/bin:$PATH CALLS=$PWD/calls XDG_DATA_HOME=$PWD/data CUDACXX=none "
                                   "CUDAToolkit_ROOT=none CXX=g++; exec </dev/null; ";
        return Child("bash", {"-c", script + command}, folder_->path()).finish();
    }

    QString calls() const { return readBytes(*folder_ / "calls"); }

private slots:
    void init() {
        folder_.emplace();
        std::filesystem::copy(SPECTRAIL_SOURCE "/run", *folder_ / "run");
        std::filesystem::copy(SPECTRAIL_SOURCE "/cmake", *folder_ / "cmake");
        makeFolder(*folder_ / "bin");
        standIn("sudo", "exec \"$@\"");
        standIn("apt-get", "");
        standIn("apt-cache", "echo '  Candidate: 9.0'");
        standIn("dpkg-query", "[[ $3 != *jack*-dev ]] && echo ' installed'");
        standIn("cmake", "echo cmake version 3.25.1");
        standIn("g++", "echo 12.2.0");
        standIn("qmake6", "echo 6.4.2");
        standIn("nvidia-smi", "exit 9");
        standIn("python3", "echo no network >&2; exit 1");
    }

    void aSystemThatIsTooOldIsToldSoBeforeAnythingIsInstalled() {
        standIn("cmake", "echo cmake version 3.22.1");
        standIn("g++", "echo 11.4.0");
        standIn("qmake6", "echo 6.2.4");
        const Outcome outcome = run("./run build");
        QCOMPARE(outcome.status, 1);
        for (const char* line :
             {"CMake 3.25 or later, and this system has 3.22.1", "GCC 12 or later, and this system has 11.4.0",
              "Qt 6.4 or later, and this system has 6.2.4"})
            VERIFY_CONTAINS(outcome.errors, line);
        QVERIFY(!calls().contains("apt-get install"));
    }

    void itWaitsForAnotherApt() {
        standIn(
            "apt-get",
            "[[ -e freed ]] && exit; touch freed; echo 'E: Could not get lock /var/lib/apt/lists/lock' >&2; exit 100");
        const Outcome outcome = run("./run build");
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.errors, "Waiting for another program");
        VERIFY_CONTAINS(calls(), "apt-get install");

        standIn("apt-get", "echo 'E: Unable to fetch' >&2; exit 100");
        const Outcome failed = run("./run build");
        QCOMPARE(failed.status, 1);
        VERIFY_CONTAINS(failed.errors, "Unable to fetch");
    }

    void theUsersJackStays() {
        QCOMPARE(run("./run build").status, 0);
        VERIFY_CONTAINS(calls(), "--no-install-recommends libjack-dev\n");
        standIn("dpkg-query", "[[ $3 != *jack* ]] && echo ' installed'");
        QCOMPARE(run("./run build").status, 0);
        VERIFY_CONTAINS(calls(), "--no-install-recommends libjack-jackd2-dev\n");
        standIn("dpkg-query", "[[ $3 != libjack-jackd2-dev ]] && echo ' installed'");
        QVERIFY(!run("./run build").errors.contains("Installing"));
    }

    void anOldDriverGetsTheRemedyAndNoDownload() {
        driver("550.163.01");
        const Outcome outcome = run("./run cuda");
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.errors, "version 550.163.01, and CUDA 13.0 needs 580");
        VERIFY_CONTAINS(outcome.errors, "own CUDA 12");
        QVERIFY2(!calls().contains("pip install"), qPrintable(calls()));
    }

    void aDriverWithoutAToolkitGetsAnOfferAndNothingUnasked() {
        QVERIFY(!run("./run build").errors.contains("cuda"));
        driver("580.65.06");
        const Outcome piped = run("./run build");
        QCOMPARE(piped.status, 0);
        VERIFY_CONTAINS(piped.errors, "run \"./run cuda\"");

        VERIFY_CONTAINS(run("script -qec './run build' /dev/null <<<n").out, "Fetch them now?");
        QVERIFY(!run("script -qec './run build' /dev/null <<<y").out.contains("Fetch them now?"));
        QVERIFY2(!calls().contains("pip install"), qPrintable(calls()));

        run("rm build/cuda-declined; script -qec './run build' /dev/null <<<y");
        VERIFY_CONTAINS(calls(), "cuda-toolkit[nvcc,cudart,cufft,cccl,crt,nvvm]==13.0.*");
    }

    void aFailedDownloadLeavesNothingBehind() {
        const Outcome outcome = run("./run cuda");
        QCOMPARE(outcome.status, 1);
        for (const char* part : {"0.7 GB", "NVIDIA's, under its own licence", "The download failed"})
            VERIFY_CONTAINS(outcome.errors, part);
        QVERIFY(std::filesystem::is_empty(*folder_ / "data/spectrail"));
    }
};

SPECTRAIL_TEST(RunScriptTest)

} // namespace spectrail::test

#include "RunScriptTest.moc"
