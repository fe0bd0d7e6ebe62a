#include "app/compute/CudaModule.h"
#include "app/system/ExitGuard.h"
#include "app/system/Machine.h"
#include "app/ui/Application.h"
#include "app/ui/models/StudioModel.h"

#include <QCommandLineParser>
#include <QGuiApplication>
#include <QIcon>
#include <QMessageLogContext>
#include <QQmlApplicationEngine>
#include <QQmlExtensionPlugin>
#include <QString>
#include <QStringList>
#include <QUrl>

#include <atomic>
#include <iostream>
#include <memory>
#include <optional>
#include <span>

Q_IMPORT_QML_PLUGIN(SpectrailPlugin)

namespace {

/// Returns an exit status if the program is not to open its window. It needs no display, so that --help works anywhere.
std::optional<int> parseArguments(QCommandLineParser& parser, const QStringList& arguments) {
    parser.addOptions({{{"h", "help"}, ""}, {"version", ""}, {"preset", "", "P"}, {"preset-b", "", "P"}});
    if (!parser.parse(arguments) || parser.positionalArguments().size() > 1) {
        const QString problem =
            parser.errorText().isEmpty() ? "Give one audio file or project at most." : parser.errorText();
        std::cerr << "spectrail: error: " << problem.toStdString() << " \"spectrail --help\" shows the usage.\n";
        return 2;
    }
    if (parser.isSet("version")) {
        std::cout << "spectrail " SPECTRAIL_VERSION "\n";
        return 0;
    }
    if (parser.isSet("help")) {
        std::cout << "Usage: spectrail [AUDIO_FILE|PROJECT] [--preset P] [--preset-b P]\n\n"
                     "Opens Spectrail's window, as it was left or with this file and these presets on A and B.\n"
                     "P is a preset's name or a file. spectrail-cli works without a window.\n";
        return 0;
    }
    if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") &&
        qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        std::cerr << "spectrail: error: There is no display. spectrail-cli renders and plays without one.\n";
        return 1;
    }
    return std::nullopt;
}

int runWindow(int argc, char** argv) {
    QStringList arguments;
    for (const char* argument : std::span(argv, argc))
        arguments << QString::fromUtf8(argument);
    QCommandLineParser parser;
    if (const std::optional<int> status = parseArguments(parser, arguments))
        return *status;

    const std::unique_ptr<QGuiApplication> application = spectrail::ui::makeApplication(argv);
    QGuiApplication::setDesktopFileName(SPECTRAIL_APP_ID);
    QGuiApplication::setWindowIcon(QIcon(":/icons/spectrail.svg"));
    spectrail::catchStopSignals();

    std::atomic<spectrail::ui::StudioModel*> running = nullptr;
    const spectrail::ExitGuard guard([&running](bool onMainThread) {
        if (spectrail::ui::StudioModel* studio = running) {
            studio->finishFiles();
            if (onMainThread)
                studio->finishSettings();
        }
    });

    const auto presetIn = [&](const char* option) {
        return parser.isSet(option) ? std::optional(parser.value(option)) : std::nullopt;
    };
    QQmlApplicationEngine engine;
    spectrail::ui::StudioModel::setFactory(engine, [&] {
        return new spectrail::ui::StudioModel(spectrail::ui::Drivers{}, {presetIn("preset"), presetIn("preset-b")});
    });
    engine.addImportPath("qrc:/qt/qml");
    engine.load(QUrl("qrc:/qt/qml/Spectrail/qml/Main.qml"));
    if (engine.rootObjects().isEmpty())
        return 1;

    auto* studio = engine.singletonInstance<spectrail::ui::StudioModel*>(qmlTypeId("Spectrail", 1, 0, "Studio"));
    running = studio;
    if (!parser.positionalArguments().isEmpty())
        studio->openArgument(parser.positionalArguments().constFirst());
    const int status = QGuiApplication::exec();

    // At a logout, the display may go while the window is being destroyed.
    studio->finishFiles();
    studio->finishSettings();
    running = nullptr;
    return status;
}

} // namespace

int main(int argc, char** argv) {
    return spectrail::endBesideCuda(runWindow(argc, argv));
}
