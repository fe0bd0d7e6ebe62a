#include "app/plugin/vst3/Vst3Timer.h"

#include <utility>

namespace spectrail::plugin::vst3 {

struct Vst3Timer::Handler : Counted<Handler> {
    explicit Handler(std::function<void()> work) : tick(std::move(work)) {
        static constexpr Table<v3_timer_handler> functions{unknownOf<Handler>, {entry<&Handler::fire>}};
        face = {&functions, this};
    }

    v3_result query(const v3_tuid id, void** object) {
        return answer(id, object, {{v3_funknown_iid, &face}, {v3_timer_handler_iid, &face}});
    }

    void fire() const {
        if (tick)
            tick();
    }

    Interface<Handler> face{};
    std::function<void()> tick;
};

Vst3Timer::Vst3Timer(ComPtr<v3_run_loop> loop, int periodMs, std::function<void()> tick)
    : loop_(std::move(loop)), handler_(new Handler(std::move(tick))) {
    loop_.call(&v3_run_loop::register_timer, handler_->face.as<v3_timer_handler>(), periodMs);
}

Vst3Timer::~Vst3Timer() {
    loop_.call(&v3_run_loop::unregister_timer, handler_->face.as<v3_timer_handler>());
    handler_->tick = nullptr;
    handler_->unref();
}

} // namespace spectrail::plugin::vst3
