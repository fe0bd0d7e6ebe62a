#include "engine/tail/BackendModule.h"
#include "gpu/CudaBackend.h"

#include <exception>

extern "C" {

[[gnu::visibility("default")]] spectrail::module::VersionFunction spectrailInterfaceVersion;
[[gnu::visibility("default")]] spectrail::module::CreateFunction spectrailCreateBackend;

int spectrailInterfaceVersion() {
    return spectrail::module::interfaceVersion;
}

spectrail::Backend* spectrailCreateBackend(std::string* cause) {
    try {
        return spectrail::gpu::makeBackend().release();
    } catch (const std::exception& error) {
        *cause = error.what();
        return nullptr;
    }
}

} // extern "C"
