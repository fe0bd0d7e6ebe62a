#pragma once

#include "app/audio/live/Devices.h"
#include "engine/base/Error.h"
#include "tests/support/Signals.h"

#include <atomic>
#include <chrono>
#include <memory>
#include <thread>
#include <utility>

namespace spectrail::test {

/// A sound card that is only a thread. It does on cue what a real server does rarely, and ThreadSanitizer can follow
/// it. It is the only device there is, and its input is noise.
class MockCard {
public:
    std::atomic<bool> plugged = true;
    std::atomic<bool> inputWorks = true;
    std::atomic<int> sampleRate = rate;
    std::atomic<bool> headphones = false; ///< or else its speakers play

    /// For Session::Options. The card must outlive the session.
    auto opener() {
        return [this](const DeviceSettings& settings) -> std::unique_ptr<DeviceStream> {
            if (!plugged || (!settings.output.empty() && settings.output != "card"))
                throw Error("There is no such card.");
            if (settings.wantsInput && !inputWorks)
                throw Error("The input is busy.");
            return std::make_unique<Stream>(*this, settings.wantsInput);
        };
    }

private:
    class Stream : public DeviceStream {
    public:
        Stream(const MockCard& card, bool withInput)
            : card_(card), info_{"mock", "card", withInput ? "card" : "", card.sampleRate, frames, frames} {
            Stream::refresh();
        }

        const StreamInfo& info() const override { return info_; }
        bool hasDied() override { return died_; }
        bool refresh() override {
            info_.outputPort = card_.headphones ? "Headphones" : "Speakers";
            return false;
        }

        void start(Callback callback) override {
            thread_ = std::jthread([this, process = std::move(callback)](const std::stop_token& stop) {
                const StereoBuffer input = noiseBurst(frames, frames);
                StereoBuffer output(frames);
                while (!stop.stop_requested() && card_.plugged && card_.sampleRate == info_.sampleRate) {
                    process(info_.input.empty() ? ConstStereoView{} : input.view(), output.view(), false);
                    std::this_thread::sleep_for(std::chrono::milliseconds(4));
                }
                died_ = true;
            });
        }

    private:
        static constexpr int frames = 512;

        const MockCard& card_;
        StreamInfo info_;
        std::atomic<bool> died_ = false;
        std::jthread thread_;
    };
};

} // namespace spectrail::test
