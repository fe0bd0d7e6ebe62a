#pragma once

#include "app/presets/core/Json.h"
#include "app/ui/models/Background.h"
#include "app/ui/models/Document.h"

#include <QJsonObject>
#include <QLockFile>
#include <QObject>
#include <QTimer>

#include <string>
#include <vector>

namespace spectrail::ui {

/// Keeps the window as it was left, in one JSON file: both decks, and a table of properties.
/// A damaged file is set aside, and one from a newer version is left alone; neither is ever overwritten.
/// Of several windows, only the first writes.
class SavedState : public QObject {
    Q_OBJECT

public:
    /// Each version only adds keys. Version 2 has each deck's "linked", settings, and those of preset format 2. Version
    /// 3 has each deck's curves and notes, and the timeline's "length".
    static constexpr int formatVersion = 3;

    /// `key` is part of the file format. The objects must outlive this.
    struct Setting {
        const char* key;
        QObject* object;
        const char* property;
    };

    SavedState(Path file, Document& document, std::vector<Setting> settings, Notices& notices);

    /// Saves what has not been saved yet.
    ~SavedState() override;

    /// Returns whether there was a state to restore. From then on, changes are saved within a second or two.
    bool restore();
    /// False in a second window, and beside a file that must not be overwritten.
    bool isRemembering() const { return mayWrite_; }

private slots:
    void scheduleSave();

private:
    bool claimFile();
    void apply(const Json& json);
    void setAside(const std::string& cause);
    void save();
    /// On the background thread.
    Background::Finish write(const Document::State& state, const QJsonObject& values);

    Path file_;
    QLockFile lock_;
    Document& document_;
    std::vector<Setting> settings_;
    Notices& notices_;
    bool mayWrite_ = true;
    std::string saved_; ///< Only the background thread uses it.
    bool isWriting_ = false;
    QJsonObject restored_; ///< so that the settings of another release stay
    QTimer timer_;
    Background background_; ///< Encodes and writes, which takes a while for many held sounds or points.
};

} // namespace spectrail::ui
