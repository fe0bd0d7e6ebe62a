#include "app/plugin/lv2/Followers.h"

#include <map>
#include <mutex>
#include <random>
#include <utility>

namespace spectrail::plugin::lv2::followers {
namespace {

struct Board {
    struct Entry {
        int number = 0;
        Instance::Lead lead;
    };

    std::mutex mutex;
    std::map<const Instance*, Entry> entries;
    /// Projects save the port, so each run of a host starts somewhere else.
    int number = static_cast<int>(std::random_device()() % lastNumber);
};

Board& board() {
    static Board shared;
    return shared;
}

} // namespace

int publish(Instance& leader) {
    Instance::Lead lead = leader.lead();
    const std::scoped_lock lock(board().mutex);
    board().number = board().number % lastNumber + 1;
    board().entries[&leader] = {board().number, std::move(lead)};
    return board().number;
}

void withdraw(const Instance& leader) {
    const std::scoped_lock lock(board().mutex);
    board().entries.erase(&leader);
}

std::optional<Instance::Lead> fetch(int number, const Instance& follower) {
    const std::scoped_lock lock(board().mutex);
    for (const auto& [leader, entry] : board().entries)
        if (entry.number == number && leader != &follower)
            return entry.lead;
    return std::nullopt;
}

} // namespace spectrail::plugin::lv2::followers
