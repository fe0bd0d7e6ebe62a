#include "app/plugin/HostValues.h"

#include <chrono>
#include <cmath>

namespace spectrail::plugin {
namespace {

/// Longer than a host's way round, through its window thread and its largest buffer.
constexpr double echoSeconds = 0.3;

double steadySeconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

} // namespace

void HostValues::reset(const HostValueList& values) {
    for (int id = 0; id < hostParameterCount; ++id) {
        values_[id] = requested_[id] = roundedForHost(id, values[id]);
        announced_[id] = NAN;
        editedAtSeconds_[id] = -HUGE_VAL;
    }
    deferred_ = ownedByHost_ = 0;
    for (std::atomic<HostMask>& changes : changes_)
        changes = 0;
    ++revision_;
}

void HostValues::setByHost(int id, double value) {
    request(id, value);
    accept(id);
}

bool HostValues::automate(int id, double value) {
    request(id, value);
    return accept(id, Editor) && !std::isnan(value);
}

void HostValues::setByEditor(int id, double value) {
    editedAtSeconds_[id] = steadySeconds();
    values_[id] = requested_[id] = roundedForHost(id, value);
    announced_[id] = NAN;
    ownedByHost_ &= ~maskOf(id);
    for (std::atomic<HostMask>& changes : changes_)
        changes &= ~maskOf(id);
    ++revision_;
}

void HostValues::setInGesture(int id, bool begins) {
    if (begins)
        inGesture_ |= maskOf(id);
    else
        inGesture_ &= ~maskOf(id);
}

void HostValues::announce(int id, double value) {
    announced_[id] = roundedForHost(id, value);
}

double HostValues::announced(int id) const {
    const double value = announced_[id];
    return std::isnan(value) ? values_[id].load() : value;
}

void HostValues::acceptDeferred() {
    if (deferred_ != 0) // hardly ever, and reading is far cheaper than exchanging
        forEachId(deferred_.exchange(0), [this](int id) { accept(id); });
}

HostMask HostValues::collectChanges(Reader reader) {
    acceptDeferred();
    return changes_[reader] == 0 ? 0 : changes_[reader].exchange(0);
}

void HostValues::request(int id, double value) {
    if (!std::isnan(value))
        requested_[id] = roundedForHost(id, value);
    announced_[id] = NAN;
}

/// Returns whether the value is now the host's.
bool HostValues::accept(int id, Reader firstReader) {
    if ((inGesture_ & maskOf(id)) != 0 || steadySeconds() < editedAtSeconds_[id] + echoSeconds) {
        deferred_ |= maskOf(id);
        return false;
    }
    if (const double value = requested_[id]; values_[id].exchange(value) != value) {
        ownedByHost_ |= maskOf(id);
        for (std::size_t reader = firstReader; reader < changes_.size(); ++reader)
            changes_[reader] |= maskOf(id);
    }
    return (ownedByHost_ & maskOf(id)) != 0;
}

} // namespace spectrail::plugin
