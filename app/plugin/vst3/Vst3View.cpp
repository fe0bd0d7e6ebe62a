// Presents an EditorWindow to a VST3 host.

#include "app/plugin/vst3/Vst3Controller.h"

#include "app/plugin/link/EditorWindow.h"

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace spectrail::plugin::vst3 {
namespace {

v3_result supportsPlatform(void* /*self*/, const char* type) {
    return type != nullptr && std::string_view(type) == V3_VIEW_PLATFORM_TYPE_X11 ? V3_TRUE : V3_FALSE;
}

PixelSize sizeOf(const v3_view_rect& area) {
    return {area.right - area.left, area.bottom - area.top};
}

class Vst3View : public Counted<Vst3View> {
public:
    explicit Vst3View(Vst3Controller& controller)
        : controller_(controller), controllerReference_(controller.face().as<v3_funknown>()) {
        static constexpr v3_plugin_view_cpp view{unknownOf<Vst3View>,
                                                 {.is_platform_type_supported = supportsPlatform,
                                                  .attached = entry<&Vst3View::attach>,
                                                  .removed = entry<&Vst3View::remove>,
                                                  .on_wheel = always<v3_result{V3_FALSE}>,
                                                  .on_key_down = always<v3_result{V3_FALSE}>,
                                                  .on_key_up = always<v3_result{V3_FALSE}>,
                                                  .get_size = entry<&Vst3View::getSize>,
                                                  .on_size = entry<&Vst3View::resize>,
                                                  .on_focus = always<v3_result{V3_OK}>,
                                                  .set_frame = entry<&Vst3View::setHost>,
                                                  .can_resize = always<v3_result{V3_TRUE}>,
                                                  .check_size_constraint = entry<&Vst3View::constrain>}};
        static constexpr v3_plugin_view_content_scale_cpp scaling{unknownOf<Vst3View>, {entry<&Vst3View::setScale>}};
        view_ = {&view, this};
        scaling_ = {&scaling, this};
    }

    v3_plugin_view** handle() { return view_.as<v3_plugin_view>(); }

    v3_result query(const v3_tuid id, void** object) {
        return answer(
            id, object,
            {{v3_funknown_iid, &view_}, {v3_plugin_view_iid, &view_}, {v3_plugin_view_content_scale_iid, &scaling_}});
    }

private:
    /// Made when it is first needed, and again after it was removed.
    EditorWindow& window() {
        if (!window_) {
            window_.emplace(controller_.instance(), controller_.hostCalls());
            if (scale_)
                window_->setScale(*scale_);
        }
        return *window_;
    }

    v3_result attach(void* parent, const char* type) {
        if (supportsPlatform(this, type) != V3_TRUE || timer_)
            return V3_FALSE;
        ComPtr<v3_run_loop> loop(host_, v3_run_loop_iid);
        if (!loop)
            loop = controller_.runLoop();
        window().frame().open(reinterpret_cast<std::uintptr_t>(parent), false);
        timer_.emplace(std::move(loop), EditorWindow::idleMs, [this] {
            window().idle();
            controller_.notifyOfPreset();
        });
        if (isRescaled_) // the host has made its window already, and may have done so for the former size
            announceSize();
        isRescaled_ = false;
        return V3_OK;
    }

    v3_result remove() {
        timer_.reset();
        window_.reset();
        return V3_OK;
    }

    v3_result getSize(v3_view_rect* area) {
        *area = {0, 0, window().frame().size().width, window().frame().size().height};
        return V3_OK;
    }

    v3_result resize(v3_view_rect* area) {
        window().frame().resize(sizeOf(*area));
        return V3_OK;
    }

    v3_result constrain(v3_view_rect* area) {
        const PixelSize size = window().frame().allowed(sizeOf(*area));
        *area = {area->left, area->top, area->left + size.width, area->top + size.height};
        return V3_OK;
    }

    v3_result setHost(v3_plugin_frame** host) {
        host_ = host;
        return V3_OK;
    }

    v3_result setScale(float scale) {
        const PixelSize before = window().frame().size();
        scale_ = scale;
        window().setScale(scale);
        if (window().frame().size() == before)
            return V3_OK;
        if (timer_)
            announceSize();
        else
            isRescaled_ = true;
        return V3_OK;
    }

    void announceSize() {
        v3_view_rect area{};
        getSize(&area);
        if (host_ != nullptr)
            v3_cpp_obj(host_)->resize_view(host_, handle(), &area);
    }

    Vst3Controller& controller_;
    ComPtr<v3_funknown> controllerReference_;
    Interface<Vst3View> view_{};
    Interface<Vst3View> scaling_{};
    v3_plugin_frame** host_ = nullptr; ///< not counted, as the format has it
    std::optional<double> scale_;
    bool isRescaled_ = false; ///< while it was not attached
    std::optional<EditorWindow> window_;
    std::optional<Vst3Timer> timer_; ///< while it is attached
};

} // namespace

v3_plugin_view** makeVst3View(Vst3Controller& controller) {
    return (new Vst3View(controller))->handle();
}

} // namespace spectrail::plugin::vst3
