#include "app/audio/files/DemoSounds.h"
#include "app/cli/Options.h"

#include <iostream>

namespace spectrail::cli {

int writeDemos(const Options& options) {
    for (const DemoSound& demo : demoSounds())
        std::cout << demoFile(demo, options.demoFolder).string() << '\n';
    return 0;
}

} // namespace spectrail::cli
