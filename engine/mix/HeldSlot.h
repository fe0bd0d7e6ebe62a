#pragma once

#include "engine/Event.h"

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

namespace spectrail {

/// The sound that one tail starts from. The scene puts one here, and so does the tail's group when it takes one. So a
/// restart finds it at once, however long it takes to come back in a scene. Any thread but the audio thread may call.
class HeldSlot {
public:
    struct Content {
        HeldSound sound;
        std::shared_ptr<const StereoBuffer> envelopes = nullptr; ///< null if nobody has laid it on the tail's bins yet
        std::optional<Cause> untold = std::nullopt;              ///< why it was taken, until an observer has it
    };

    Content content() const {
        const std::scoped_lock lock(mutex_);
        return content_;
    }

    /// That of the latest scene.
    HeldSound loaded() const {
        const std::scoped_lock lock(mutex_);
        return loaded_;
    }

    /// Whether the tail plays on as it is in a scene that has `sound`.
    bool has(const HeldSound& sound) const {
        const std::scoped_lock lock(mutex_);
        return sound == loaded_ || sound == content_.sound;
    }

    void load(Content content) {
        const std::scoped_lock lock(mutex_);
        loaded_ = content.sound;
        std::swap(content_, content);
    }

    void store(HeldSound sound, Cause cause) {
        const std::scoped_lock lock(mutex_);
        content_ = {std::move(sound), nullptr, cause};
    }

    /// Forgets what the group has stored since the latest scene.
    void revert() {
        const std::scoped_lock lock(mutex_);
        if (content_.sound != loaded_)
            content_ = {loaded_};
    }

    /// As `content`, and from now on it is told.
    Content tell() {
        const std::scoped_lock lock(mutex_);
        return {content_.sound, nullptr, std::exchange(content_.untold, std::nullopt)};
    }

private:
    mutable std::mutex mutex_;
    HeldSound loaded_;
    Content content_;
};

} // namespace spectrail
