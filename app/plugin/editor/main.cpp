// The plug-in's editor. The plug-in starts it with a socket, and the X11 window to draw into.

#include "app/plugin/editor/Keyboard.h"
#include "app/plugin/editor/RemoteReverb.h"
#include "app/ui/Application.h"
#include "app/ui/models/StudioModel.h"

#include <QByteArray>
#include <QGuiApplication>
#include <QObject>
#include <QQmlApplicationEngine>
#include <QQmlExtensionPlugin>
#include <QUrl>
#include <QWindow>

#include <cstdlib>
#include <iostream>
#include <memory>

Q_IMPORT_QML_PLUGIN(SpectrailPlugin)

int main(int argc, char** argv) {
    using namespace spectrail;
    const WId frameId = argc == 2 ? QByteArray(argv[1]).toULongLong() : 0;
    if (frameId == 0 || !plugin::adoptEditorDescriptor()) {
        std::cerr << "spectrail-editor: error: Only the plug-in starts this program. \"spectrail\" is the app.\n";
        return 2;
    }

    const std::unique_ptr<QGuiApplication> application = ui::makeApplication(argv);
    QGuiApplication::setQuitOnLastWindowClosed(false); // an embedded window does not count, but a file dialog does

    // The frame has gone with the plug-in, and there is nothing to save.
    plugin::RemoteReverb reverb(plugin::editorDescriptor, [] { std::_Exit(0); });
    const std::unique_ptr<QWindow> frame(QWindow::fromWinId(frameId));

    QQmlApplicationEngine engine;
    ui::StudioModel::setFactory(engine, [&] { return new ui::StudioModel(reverb); });
    engine.addImportPath("qrc:/qt/qml");
    engine.setInitialProperties({{"visible", false}});
    engine.load(QUrl("qrc:/qt/qml/Spectrail/qml/Main.qml"));
    auto* window = qobject_cast<QWindow*>(engine.rootObjects().value(0));
    if (window == nullptr || !frame)
        return 1;

    plugin::Keyboard keyboard(*window, frameId);
    window->setParent(frame.get());
    window->setPosition(0, 0);
    window->show();
    return QGuiApplication::exec();
}
