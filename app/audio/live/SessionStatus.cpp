#include "app/audio/live/SessionStatus.h"

#include "engine/base/Units.h"

#include <algorithm>

namespace spectrail {

std::string overloadAdvice(const EngineStatus& status) {
    const auto heaviest = std::ranges::max_element(status.groups, {}, &EngineStatus::GroupStatus::load);
    if (heaviest == status.groups.end() || heaviest->load < 0.4)
        return "Tails came late and were faded, because the machine was busy. A longer tail delay gives them more "
               "time.";
    return "Tails came late and were faded: " + std::to_string(heaviest->voices) +
           (heaviest->voices == 1 ? " voice" : " voices") + " of size " + formatCount(heaviest->size) + " at hop " +
           formatCount(heaviest->hop) + " took " + formatFixed(100 * heaviest->load, 0) +
           "% of the time there is. Use a longer hop, a smaller size or fewer voices.";
}

} // namespace spectrail
