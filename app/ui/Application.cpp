#include "app/ui/Application.h"

#include "app/system/DesktopBus.h"
#include "app/system/Machine.h"

#include <QMessageLogContext>
#include <QQuickStyle>
#include <QString>

#include <iostream>

namespace spectrail::ui {

std::unique_ptr<QGuiApplication> makeApplication(char** argv) {
    silenceLibraries();
    qInstallMessageHandler([](QtMsgType type, const QMessageLogContext& context, const QString& text) {
        std::cerr << qFormatLogMessage(type, context, text).toStdString() << '\n'; // such as why no window can open
    });

    // After an upgrade, Qt would use its cache of an unchanged QML file with types that have changed, and knobs would
    // turn the wrong parameter. The cache saves no time to speak of.
    qputenv("QML_DISABLE_DISK_CACHE", "1");

    // By itself Qt finds GTK's dialogs on desktops of that kind, and the portal only in a sandbox.
    constexpr const char* theme = "QT_QPA_PLATFORMTHEME";
    const bool usesPortal = !qEnvironmentVariableIsSet(theme) && hasFilePortal();
    if (usesPortal)
        qputenv(theme, "xdgdesktopportal");
    static int programOnly = 1;
    auto application = std::make_unique<QGuiApplication>(programOnly, argv);
    if (usesPortal) // not for a file manager that we start
        qunsetenv(theme);

    QGuiApplication::setApplicationName("Spectrail");
    QQuickStyle::setStyle("Fusion"); // for Qt's own dialogs, which in this style follow our palette
    return application;
}

} // namespace spectrail::ui
