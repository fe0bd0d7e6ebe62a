#include "app/audio/live/Scope.h"

#include "app/compute/Compute.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"

#include <utility>

namespace spectrail {
namespace {

constexpr std::size_t mostWaitingColumns = std::size_t{10} * ViewColumn::perSecond;

/// About 85 ms: long enough to part the notes of a chord, and short enough for drums.
int spectrogramSize(int sampleRate) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate / 12)));
}

/// Returns whether any level is high enough to be worth showing.
bool toLevels(std::span<const float> rows, ViewColumn::Levels& levels) {
    std::ranges::transform(rows, levels.begin(), [](float value) {
        return static_cast<std::uint8_t>(
            std::clamp((gainToDb(value) - ViewColumn::floorDb) / ViewColumn::stepDb + 0.5, 0.0, 255.0));
    });
    return std::ranges::max(levels) > (-110 - ViewColumn::floorDb) / ViewColumn::stepDb;
}

} // namespace

Scope::Scope(const Engine& engine, int sampleRate)
    : engine_(engine), sampleRate_(sampleRate), queue_(std::max(1024, sampleRate / blockFrames)), matcher_(sampleRate),
      window_(spectrogramSize(sampleRate)), input_(window_.frames()),
      meter_(Compute::makeSpectrumMeter(sampleRate, window_.frames())), recent_(sampleRate),
      thread_([this](const std::stop_token& stop) { listen(stop); }) {}

std::deque<ViewColumn> Scope::takeColumns() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(columns_, {});
}

StereoBuffer Scope::lastMinute() const {
    const std::scoped_lock lock(mutex_);
    return recent_.snapshot();
}

void Scope::listen(const std::stop_token& stop) {
    nameThisThread("scope");
    const FlushDenormals flush;
    for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(8))) {
        if (forget_.exchange(false))
            matcher_.forget();
        for (Block* block = queue_.peek(); block != nullptr && !stop.stop_requested(); block = queue_.peek()) {
            matcher_.add(block->view(Block::Input), block->view(Block::DeckA), block->view(Block::DeckB));
            input_.write(heard_, block->view(Block::Input));
            heard_ += block->frames;
            {
                const std::scoped_lock lock(mutex_);
                recent_.add(block->view(Block::Output));
            }
            queue_.pop();
            for (; columnsMade_ < heard_ * ViewColumn::perSecond / sampleRate_; ++columnsMade_)
                addColumn();
        }
        offsetDb_ = matcher_.offsetDb();
    }
}

void Scope::addColumn() {
    ViewColumn column;
    std::array<float, viewRows> rows{};
    input_.read(heard_ - window_.frames(), window_.view());
    meter_->measure(window_.view(), rows);
    const bool hasInput = toLevels(rows, column.input);
    engine_.readEnvelopes(rows);
    if (!toLevels(rows, column.envelope) && !hasInput)
        return;

    const std::scoped_lock lock(mutex_);
    columns_.push_back(column);
    if (columns_.size() > mostWaitingColumns)
        columns_.pop_front();
}

} // namespace spectrail
