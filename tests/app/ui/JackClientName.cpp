// JACK names a client's socket after the client and not its server, so the clients of two tests would collide. The
// linker sends this program's calls of jack_client_open here, where the name of the app's client is made unique.

#include <string>
#include <string_view>

#include <jack/types.h>
#include <unistd.h>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

jack_client_t* __real_jack_client_open(const char* name, jack_options_t options, jack_status_t* status, ...);

[[gnu::visibility("default")]] jack_client_t* __wrap_jack_client_open(const char* name, jack_options_t options,
                                                                      jack_status_t* status, ...) {
    const std::string suffix = std::string_view(name) == "Spectrail" ? "-" + std::to_string(getpid()) : "";
    return __real_jack_client_open((name + suffix).c_str(), options, status);
}
}
// NOLINTEND(readability-identifier-naming)
