#pragma once

#include "engine/tail/Backend.h"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <thread>
#include <utility>

namespace spectrail::test {

/// Stalls the groups of one size while it is shut, as an overloaded machine would, but on cue.
class GatedBackend : public Backend {
public:
    GatedBackend(std::unique_ptr<Backend> inner, int gatedSize) : inner_(std::move(inner)), gatedSize_(gatedSize) {}

    void setOpen(bool open) { open_ = open; }

    std::string description() const override { return inner_->description(); }
    std::uint64_t hostBytes(const GroupShape& shape) const override { return inner_->hostBytes(shape); }

    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override {
        std::unique_ptr<TailProcessor> processor = inner_->makeProcessor(shape);
        return shape.size == gatedSize_ ? std::make_unique<Gated>(std::move(processor), open_) : std::move(processor);
    }

private:
    class Gated : public TailProcessor {
    public:
        Gated(std::unique_ptr<TailProcessor> inner, const std::atomic<bool>& open)
            : inner_(std::move(inner)), open_(open) {}

        void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override {
            while (!open_)
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
            inner_->process(start, input, tails);
        }

        void setVoices(std::span<const TailVoice> voices) override { inner_->setVoices(voices); }
        void skip(ConstStereoView input, std::span<const StereoView> tails) override { inner_->skip(input, tails); }
        void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override {
            inner_->readColumn(chosen, rows);
        }
        void save(GroupState& state) override { inner_->save(state); }
        void restore(const GroupState& state) override { inner_->restore(state); }

    private:
        std::unique_ptr<TailProcessor> inner_;
        const std::atomic<bool>& open_;
    };

    std::unique_ptr<Backend> inner_;
    int gatedSize_;
    std::atomic<bool> open_ = true;
};

} // namespace spectrail::test
