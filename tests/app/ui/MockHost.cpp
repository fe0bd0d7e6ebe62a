#include "tests/app/ui/MockHost.h"

namespace spectrail::test {

void MockHost::serve() {
    next_.presets.emplace().front().name = "Hosted";
    serves_ = true;
}

void MockHost::automate(const QString& key, double value) {
    next_.changes.push_back({key.toStdString(), value});
    wake_();
}

void MockHost::choose(const QString& name, double dryLevelDb) {
    next_.replacedPresets.resize(1);
    next_.presets.emplace().front().name = name.toStdString();
    next_.presets->front().dryLevelDb = dryLevelDb;
    next_.keepsHistory = true;
    next_.dryLock = locked_ = true;
    wake_();
}

ui::ReverbStatus MockHost::status() {
    ui::ReverbStatus status;
    status.running = true;
    status.sampleRate = 96'000;
    status.compute = "CPU";
    status.computeDetail = "CPU (AVX2): no card";
    status.lateBlocks = lateBlocks_;
    status.overloadAdvice = "Too heavy";
    return status;
}

ui::Report MockHost::takeReport(Deck /*deck*/, VoiceId /*voice*/) {
    ++reports_;
    return std::exchange(next_, {});
}

} // namespace spectrail::test
