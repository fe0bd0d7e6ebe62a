#pragma once

#include <QGuiApplication>

#include <memory>

namespace spectrail::ui {

/// Creates the application for the app or the editor. Qt gets no command-line arguments, and uses the desktop's file
/// dialogs where there are any.
std::unique_ptr<QGuiApplication> makeApplication(char** argv);

} // namespace spectrail::ui
