#include "app/plugin/link/EditorWindow.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <utility>

namespace spectrail::plugin {
namespace {

/// Returns 0 if the user has set no scale.
double scaleFromEnvironment() {
    double scale = 0;
    for (const char* name : {"DPF_SCALE_FACTOR", "SPECTRAIL_SCALE"}) // the first is its earlier name
        if (const char* text = std::getenv(name))
            std::from_chars(text, text + std::strlen(text), scale);
    return scale;
}

} // namespace

EditorWindow::EditorWindow(Instance& instance, HostCalls host) : instance_(instance), host_(std::move(host)) {
    const double chosen = scaleFromEnvironment();
    setScale(chosen > 0 ? chosen : frame_.desktopScale());
}

EditorWindow::~EditorWindow() {
    if (link_)
        exchange(); // the last edits
}

void EditorWindow::setScale(double scale) {
    const double usable = scale > 0 ? std::clamp(scale, 0.5, 4.0) : 1;
    if (usable == scale_)
        return;
    scale_ = usable;
    if (link_) { // Qt reads its scale only at launch
        stop("");
        shouldStart_ = true;
    }
    frame_.setLeastSize(scaled(leastEditorSize));
    frame_.resize(
        frame_.withinScreen(scaled(instance_.state().editorSize))); // it may have been saved on a larger screen
}

bool EditorWindow::idle() {
    const bool clicked = frame_.handleEvents();
    if (frame_.isLost()) {
        stop("");
        return false;
    }
    if (frame_.id() == 0)
        return true;
    if (shouldStart_ || clicked)
        start();
    if (link_) {
        link_->setShown(frame_.isViewable());
        exchange();
    }
    instance_.setEditorSize({static_cast<int>(std::lround(frame_.size().width / scale_)),
                             static_cast<int>(std::lround(frame_.size().height / scale_))});
    return true;
}

PixelSize EditorWindow::scaled(EditorSize size) const {
    return {static_cast<int>(std::lround(size.width * scale_)), static_cast<int>(std::lround(size.height * scale_))};
}

void EditorWindow::start() {
    shouldStart_ = false;
    try {
        frame_.showMessage("");
        process_.emplace(binaryFolder() / "spectrail-editor", frame_.id(), scale_);
        link_.emplace(instance_, process_->socket(), host_);
    } catch (const std::exception& error) {
        stop(error.what());
    }
}

void EditorWindow::exchange() {
    try {
        if (!link_->exchange())
            stop("The editor has stopped.");
    } catch (const std::exception& error) {
        stop(std::string("The editor was stopped: ") + error.what());
    }
}

void EditorWindow::stop(const std::string& cause) {
    link_.reset();
    process_.reset();
    frame_.showMessage(cause.empty() ? "" : cause + "\nThe sound plays on. Click here to open the editor again.");
}

} // namespace spectrail::plugin
