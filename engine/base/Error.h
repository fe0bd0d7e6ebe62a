#pragma once

#include <stdexcept>

namespace spectrail {

/// A failure that a user can act on. The message is a whole sentence that names the file or key, the cause and,
/// where there is one, the remedy. It is shown as it is.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace spectrail
