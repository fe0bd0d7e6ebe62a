// The part of the editor that lives in the host: a frame, and the process that fills it.

#include "app/plugin/dpf/DpfPlugin.h"
#include "app/plugin/dpf/Frame.h"
#include "app/plugin/link/EditorLink.h"
#include "app/plugin/link/EditorProcess.h"
#include "app/system/Machine.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <utility>

#include <DistrhoPluginUtils.hpp>
#include <DistrhoUI.hpp>

namespace spectrail::plugin {
namespace {

class DpfEditor : public DISTRHO::UI {
public:
    DpfEditor()
        : UI(leastEditorSize.width, leastEditorSize.height),
          instance_(DpfPlugin::instanceAt(getPluginInstancePointer())), scale_(usableScale(getScaleFactor())),
          // A VST3 host says when the size changes. Some LV2 hosts only resize their own window.
          frame_(getParentWindowHandle(), scaled(instance_.state().editorSize), scaled(leastEditorSize),
                 std::string_view(DISTRHO::getPluginFormatName()) == "LV2") {
        setGeometryConstraints(scaled(leastEditorSize).width, scaled(leastEditorSize).height);
        setSize(frame_.size().width, frame_.size().height);
        isBuilt_ = true;
    }

    ~DpfEditor() override {
        if (link_)
            exchange(); // the last edits
    }

private:
    static double usableScale(double scale) { return scale > 0 ? std::clamp(scale, 0.5, 4.0) : 1; }

    PixelSize scaled(EditorSize size) const {
        return {static_cast<int>(std::lround(size.width * scale_)),
                static_cast<int>(std::lround(size.height * scale_))};
    }

    std::uintptr_t getNativeWindowHandle() const noexcept override { return frame_.id(); }

    void visibilityChanged(bool visible) override { frame_.setVisible(visible); }

    void sizeChanged(uint width, uint height) override {
        if (!isBuilt_) // the host asks for the first size, and DPF cannot tell it yet
            return;
        frame_.resize({static_cast<int>(width), static_cast<int>(height)});
        UI::sizeChanged(width, height);
    }

    /// Qt takes its scale at launch.
    void uiScaleFactorChanged(double scale) override {
        if (usableScale(scale) == scale_)
            return;
        scale_ = usableScale(scale);
        stop("");
        shouldStart_ = true;
        const PixelSize least = scaled(leastEditorSize);
        const PixelSize size = scaled(instance_.state().editorSize);
        frame_.setLeastSize(least);
        setGeometryConstraints(least.width, least.height);
        setSize(size.width, size.height);
    }

    /// The editor starts here and not earlier, since hosts also build a UI only to ask for its size.
    void uiIdle() override {
        const bool clicked = frame_.handleEvents();
        if (frame_.isLost()) {
            stop("");
            return hide();
        }
        if (std::exchange(shouldStart_, false) || clicked)
            start();
        if (link_)
            exchange();
        instance_.setEditorSize({static_cast<int>(std::lround(frame_.size().width / scale_)),
                                 static_cast<int>(std::lround(frame_.size().height / scale_))});
    }

    void start() {
        try {
            frame_.showMessage("");
            process_.emplace(binaryFolder() / "spectrail-editor", frame_.id(), scale_);
            link_.emplace(instance_, process_->socket(),
                          HostCalls{[this](int id, bool held) { editParameter(id, held); },
                                    [this](int id, double value) { setParameterValue(id, static_cast<float>(value)); },
                                    [this] { setState("edited", ""); }});
        } catch (const std::exception& error) {
            stop(error.what());
        }
    }

    void exchange() {
        try {
            if (!link_->exchange())
                stop("The editor has stopped.");
        } catch (const std::exception& error) {
            stop(std::string("The editor was stopped: ") + error.what());
        }
    }

    void stop(const std::string& cause) {
        link_.reset();
        process_.reset();
        frame_.showMessage(cause.empty() ? "" : cause + "\nThe sound plays on. Click here to open the editor again.");
    }

    // The link reads all of these from the instance.
    void parameterChanged(std::uint32_t /*index*/, float /*value*/) override {}
    void programLoaded(std::uint32_t /*index*/) override {}
    void stateChanged(const char* /*key*/, const char* /*value*/) override {}

    Instance& instance_;
    double scale_;
    Frame frame_;
    bool isBuilt_ = false;
    bool shouldStart_ = true;
    std::optional<EditorProcess> process_;
    std::optional<EditorLink> link_;
};

} // namespace
} // namespace spectrail::plugin

DISTRHO::UI* DISTRHO::createUI() {
    return new spectrail::plugin::DpfEditor;
}
