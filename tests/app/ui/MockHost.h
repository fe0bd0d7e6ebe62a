#pragma once

#include "app/ui/models/Reverb.h"

#include <QObject>
#include <QString>
#include <QStringList>

#include <functional>
#include <string>
#include <utility>

namespace spectrail::test {

/// Stands for the plug-in behind an editor: it notes what the window says, and reports what a test tells it to.
class MockHost : public QObject, public ui::Reverb {
    Q_OBJECT

public:
    /// Makes the next studio an editor of this, with a preset "Hosted" on A.
    Q_INVOKABLE void serve();
    bool serves() const { return serves_; }
    Q_INVOKABLE void automate(const QString& key, double value);
    /// Replaces A's preset by one of that name, and reports Dry lock as on.
    Q_INVOKABLE void choose(const QString& name, double dryLevelDb = -6);
    /// As the window has last sent them.
    Q_INVOKABLE double dryLevel(int deck) const { return scene_.decks.at(deck)->dryLevelDb; }
    Q_INVOKABLE double crossfade() const { return crossfade_; }
    /// Since the last call: "lock" or "unlock", "begin KEY", "end KEY", and "load" with A's dry level.
    Q_INVOKABLE QStringList takeCalls() { return std::exchange(calls_, {}); }
    /// Since the last call.
    Q_INVOKABLE int takeReportCount() { return std::exchange(reports_, 0); }
    Q_INVOKABLE void beLate() {
        ++lateBlocks_;
        wake_();
    }
    Q_INVOKABLE int lateBlocks() const { return lateBlocks_; }
    Q_INVOKABLE bool isShown() const { return shown_; }

    void load(const Scene& scene) override {
        scene_ = scene;
        calls_ << "load " + QString::number(scene.decks[0]->dryLevelDb);
    }
    void setBlend(const Blend& blend, bool /*matchLevels*/) override { crossfade_ = blend.crossfade; }
    void setDryLock(bool locked) override {
        if (locked != locked_) {
            locked_ = locked;
            calls_ << (locked ? "lock" : "unlock");
        }
    }
    void beginGesture(const std::string& key) override { calls_ << "begin " + QString::fromStdString(key); }
    void endGesture(const std::string& key) override { calls_ << "end " + QString::fromStdString(key); }
    ui::ReverbStatus status() override;
    ui::Report takeReport(Deck deck, VoiceId voice) override;
    void setWake(std::function<void()> wake) override { wake_ = std::move(wake); }
    void setShown(bool shown) override { shown_ = shown; }

private:
    bool serves_ = false;
    Scene scene_;
    double crossfade_ = 0;
    int lateBlocks_ = 0;
    QStringList calls_;
    int reports_ = 0;
    bool shown_ = false;
    bool locked_ = false;
    ui::Report next_;
    std::function<void()> wake_;
};

} // namespace spectrail::test
