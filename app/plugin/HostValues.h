#pragma once

#include "app/plugin/HostParameters.h"

#include <array>
#include <atomic>
#include <cstdint>

namespace spectrail::plugin {

/// The host's parameters, between the host, the editor and the audio thread. Any thread may call, and no call allocates
/// or locks.
///
/// A value's owner is whoever changed it last. The host's values are stored here and override those of the decks, both
/// in the saved state and as pins in the engine. The editor's values are stored in the decks, and are here only for the
/// host to read.
///
/// A host echoes the editor's changes, late and one by one. So a value that it sets during a gesture or just after an
/// edit is deferred, and is accepted only if it still differs afterwards.
class HostValues {
public:
    /// Each learns of the host's changes at its own pace.
    enum Reader { Audio, Editor };

    explicit HostValues(const HostValueList& values) { reset(values); }

    void reset(const HostValueList& values);
    double operator[](int id) const { return values_[id]; }

    void setByHost(int id, double value);
    /// As `setByHost`, for the audio thread, whose own change is not reported back to it. Returns whether to play it.
    bool automate(int id, double value);
    void setByEditor(int id, double value);
    void setInGesture(int id, bool begins);

    /// VST3 gives a value to the controller first, and to the audio thread only in its next block. The value is not
    /// played until then, but it is shown and saved.
    void announce(int id, double value);
    double announced(int id) const;

    /// Accepts the deferred values whose gesture and echo time are over.
    void acceptDeferred();

    /// What the host has changed since this reader last asked.
    HostMask collectChanges(Reader reader);

    /// Those that the host was the last to change.
    HostMask ownedByHost() const { return ownedByHost_; }

    /// Incremented each time an edit or a reset takes a parameter over from the host. It is the number of Event::pin.
    std::uint32_t revision() const { return revision_; }

private:
    void request(int id, double value);
    bool accept(int id, Reader firstReader = Audio);

    template <class T>
    using Atomics = std::array<std::atomic<T>, hostParameterCount>;

    Atomics<double> values_{};
    Atomics<double> requested_{};
    Atomics<double> announced_{}; ///< NaN for none
    Atomics<double> editedAtSeconds_{};
    std::atomic<HostMask> inGesture_ = 0;
    std::atomic<HostMask> deferred_ = 0;
    std::atomic<HostMask> ownedByHost_ = 0;
    std::atomic<std::uint32_t> revision_ = 0;
    std::array<std::atomic<HostMask>, 2> changes_{};
};

} // namespace spectrail::plugin
