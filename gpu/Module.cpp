#include "gpu/CudaTailBackend.h"
#include "gpu/Devices.h"

#include <exception>
#include <string>

extern "C" {

[[gnu::visibility("default")]] spectrail::module::VersionFunction spectrailInterfaceVersion;
[[gnu::visibility("default")]] spectrail::module::CreateFunction spectrailCreateBackend;
[[gnu::visibility("default")]] spectrail::module::SurveyFunction spectrailSurveyGpus;

int spectrailInterfaceVersion() {
    return spectrail::backendInterfaceVersion;
}

spectrail::GpuBackend* spectrailCreateBackend(const spectrail::GpuOptions* options, std::string* cause) {
    try {
        return spectrail::gpu::makeTailBackend(*options).release();
    } catch (const std::exception& error) {
        *cause = error.what();
        return nullptr;
    }
}

bool spectrailSurveyGpus(spectrail::GpuSurvey* survey, std::string* cause) {
    try {
        *survey = spectrail::gpu::survey();
        return true;
    } catch (const std::exception& error) {
        *cause = error.what();
        return false;
    }
}

} // extern "C"
