#pragma once

#include "app/plugin/HostParameters.h"

#include <array>
#include <atomic>
#include <cstdint>

namespace spectrail::plugin {

/// The host's parameters, between the host, the editor and the audio thread. Any thread may call, and no call allocates
/// or locks.
///
/// A value has one owner: whoever changed it last. The host's are here, and lie over the decks, in the saved state and
/// as pins in the engine. The editor's are in the decks, and here only for the host to read.
///
/// A host hands the editor's changes back, late and one by one. So what it sets during a gesture or just after an
/// edit is put off, and counts only if it still differs then.
class HostValues {
public:
    /// Each learns of the host's changes at its own pace.
    enum Reader { Audio, Editor };

    explicit HostValues(const HostValueList& values) { reset(values); }

    void reset(const HostValueList& values);
    double operator[](int id) const { return values_[id]; }

    void setByHost(int id, double value);
    /// The same for the audio thread, which is not told of it again. Returns whether it is to play that value.
    bool automate(int id, double value);
    void setByEditor(int id, double value);
    void holdForGesture(int id, bool held);

    /// VST3 tells the controller of a value first, and the audio thread only when it next runs. The value is not
    /// played until then, but it is shown and saved.
    void announce(int id, double value);
    double announced(int id) const;

    /// What was put off counts now, if its time has come.
    void acceptPutOff();

    /// What the host has changed since this reader last asked.
    HostMask takeChanges(Reader reader);

    /// Those that the host was the last to change.
    HostMask ownedByHost() const { return ownedByHost_; }

    /// Rises after the host has lost a value. It numbers the pins: see Event::pin.
    std::uint32_t turn() const { return turn_; }

private:
    void request(int id, double value);
    bool accept(int id, Reader firstReader = Audio);

    template <class T>
    using Atomics = std::array<std::atomic<T>, hostParameterCount>;

    Atomics<double> values_{};
    Atomics<double> requested_{};
    Atomics<double> announced_{}; ///< NaN for none
    Atomics<double> editedAtSeconds_{};
    std::atomic<HostMask> held_ = 0;
    std::atomic<HostMask> putOff_ = 0;
    std::atomic<HostMask> ownedByHost_ = 0;
    std::atomic<std::uint32_t> turn_ = 0;
    std::array<std::atomic<HostMask>, 2> changes_{};
};

} // namespace spectrail::plugin
