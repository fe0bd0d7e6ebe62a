#include "app/plugin/lv2/Followers.h"

#include <map>
#include <mutex>
#include <random>
#include <utility>

namespace spectrail::plugin::lv2::followers {
namespace {

struct Publication {
    int number = 0;
    Instance::Lead lead;
};

std::mutex publicationsMutex;
std::map<const Instance*, Publication> publications;

} // namespace

int publish(Instance& leader) {
    // Projects save the port, so each run of a host starts at another number.
    static int number = static_cast<int>(std::random_device()() % lastNumber);
    Instance::Lead lead = leader.lead();
    const std::scoped_lock lock(publicationsMutex);
    number = number % lastNumber + 1;
    publications[&leader] = {number, std::move(lead)};
    return number;
}

void withdraw(const Instance& leader) {
    const std::scoped_lock lock(publicationsMutex);
    publications.erase(&leader);
}

std::optional<Instance::Lead> fetch(int number, const Instance& follower) {
    const std::scoped_lock lock(publicationsMutex);
    for (const auto& [leader, entry] : publications)
        if (entry.number == number && leader != &follower)
            return entry.lead;
    return std::nullopt;
}

} // namespace spectrail::plugin::lv2::followers
