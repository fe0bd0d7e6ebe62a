#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Reverb.h"
#include "app/ui/models/SettingControl.h"
#include "app/ui/models/VoiceTable.h"
#include "engine/model/Cloud.h"

#include <QList>
#include <QObject>
#include <QString>
#include <QVariantList>

#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace spectrail::ui {

/// Makes each voice of the selection into a cloud, and spreads its copies around the values that it had. The cloud is
/// the document's preview while it is adjusted.
class CloudMaker : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.cloud.")
    /// The number of copies, and how far their pitch, pan, decay and onset spread.
    Q_PROPERTY(QVariantList knobs READ knobs CONSTANT)
    /// An index into `chords`, which is a list of {value, label}.
    Q_PROPERTY(int chord READ chord WRITE setChord NOTIFY changed)
    Q_PROPERTY(QVariantList chords READ chords CONSTANT)
    /// A frozen sound can be copied only once its gate is closed. The first says that an original is frozen with its
    /// gate open, and the second that the cloud closes it.
    Q_PROPERTY(bool gateIsOpen READ gateIsOpen NOTIFY changed)
    Q_PROPERTY(bool closesGate READ closesGate WRITE setClosesGate NOTIFY changed)
    /// What will be made, as a sentence.
    Q_PROPERTY(QString summary MEMBER summary_ NOTIFY changed)
    /// Why it gets fewer voices than were asked for, or cannot be played live. It may be empty.
    Q_PROPERTY(QString warning MEMBER warning_ NOTIFY changed)

public:
    CloudMaker(Document& document, Reverb& reverb, const VoiceTable& meters, Notices& notices);

    QVariantList knobs() const { return knobs_; }
    int chord() const { return chord_; }
    void setChord(int chord);
    static QVariantList chords();
    bool gateIsOpen() const { return !frozenAndOpen().empty(); }
    bool closesGate() const { return !captures_.empty(); }
    void setClosesGate(bool closes);

    Q_INVOKABLE void begin();
    /// The preview has no more voices than can be played live. This makes all of them, as one step of the history.
    Q_INVOKABLE void make();

signals:
    void changed();

private:
    std::vector<int> frozenAndOpen() const;
    Cloud build(Preset& preset, int copies) const;
    int possibleCopies() const;
    int playableCopies(int wanted) const;
    void update();
    void preview(int copies);

    Document& document_;
    Reverb& reverb_;
    const VoiceTable& meters_;
    SettingControl copies_;
    SettingControl pitch_;
    SettingControl pan_;
    SettingControl decay_;
    SettingControl onset_;
    QVariantList knobs_;
    int chord_ = 0;
    QString summary_;
    QString warning_;
    std::vector<int> originals_;
    std::map<int, HeldSound> captures_; ///< Of the originals whose gate the cloud closes.
    std::optional<LoadModel> model_;    ///< measured when it is first needed
    /// By original and number. A copy that has the same id in the next preview goes on ringing.
    std::map<std::pair<VoiceId, int>, VoiceId> copyIds_;
};

} // namespace spectrail::ui
