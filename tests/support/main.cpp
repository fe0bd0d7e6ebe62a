#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QCoreApplication>
#include <QDeadlineTimer>
#include <QObject>
#include <QString>
#include <QTest>

#include <chrono>
#include <exception>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <string>
#include <thread>
#include <utility>

namespace spectrail::test {
namespace {

auto& testClasses() {
    static std::map<std::string, std::function<std::unique_ptr<QObject>()>> classes;
    return classes;
}

} // namespace

bool enrol(const char* name, std::function<std::unique_ptr<QObject>()> make) {
    return testClasses().emplace(name, std::move(make)).second;
}

QString saveFailingAudio(ConstStereoView audio) {
    const QString name = QString(QTest::currentTestFunction()) + " " + QTest::currentDataTag();
    const Path path = Path(qEnvironmentVariable("SPECTRAIL_FAILED_AUDIO", SPECTRAIL_FAILED_AUDIO).toStdString()) /
                      (safeFileStem(name.trimmed().toStdString()) + ".wav");
    makeFolder(path.parent_path());
    writeSound(path, audio);
    return "The audio is in " + QString::fromStdString(path);
}

QString thrownBy(const std::function<void()>& action) {
    try {
        action();
    } catch (const std::exception& error) {
        return error.what();
    }
    return "nothing was thrown";
}

bool eventually(const std::function<bool()>& condition) {
    for (const QDeadlineTimer deadline(60'000); !deadline.hasExpired();
         std::this_thread::sleep_for(std::chrono::milliseconds(5)))
        if (condition())
            return true;
    return false;
}

} // namespace spectrail::test

int main(int argc, char** argv) {
    using namespace spectrail::test;
    const PrivateHome home;
    const QCoreApplication application(argc, argv);
    const auto found = argc > 1 ? testClasses().find(argv[1]) : testClasses().end();
    if (found != testClasses().end())
        return QTest::qExec(found->second().get(), argc - 1, argv + 1);
    std::cerr << "Use: spectrail-tests CLASS [Qt Test's options]. The classes are:\n";
    for (const auto& entry : testClasses())
        std::cerr << "  " << entry.first << '\n';
    return 2;
}
