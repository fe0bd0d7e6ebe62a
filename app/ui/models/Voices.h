#pragma once

#include "app/ui/models/Document.h"

#include <QObject>
#include <QString>

#include <vector>

namespace spectrail::ui {

/// The voices of the present deck.
class Voices : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.voices.")
    /// Roles: name, muted, solo, audible, level (0 to 1), holds (a sound).
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)
    Q_PROPERTY(int selected READ selected WRITE select NOTIFY changed)
    Q_PROPERTY(QString selectedName READ selectedName NOTIFY changed)
    /// What its size, hop and window give the ear.
    Q_PROPERTY(QString resolution READ resolution NOTIFY changed)
    /// Whether any is frozen with its gate open, and so would be saved without its sound.
    Q_PROPERTY(bool freezeIsOpen READ freezeIsOpen NOTIFY changed)
    /// Whether any has keys.
    Q_PROPERTY(bool haveKeys READ haveKeys NOTIFY changed)
    /// Of voices that are frozen and closed with no sound, and of sounds past the limit. Each may be empty.
    Q_PROPERTY(QString emptyWarning READ emptyWarning NOTIFY changed)
    Q_PROPERTY(QString unkeptWarning READ unkeptWarning NOTIFY changed)
    /// Of a voice with keys whose pitch also follows the MIDI key through a modulator. It may be empty.
    Q_PROPERTY(QString doubledKeysWarning READ doubledKeysWarning NOTIFY changed)

public:
    explicit Voices(Document& document);

    RowModel* rows() { return &rows_; }
    int selected() const { return document_.selected(); }
    void select(int voice) { document_.select(voice); }
    QString selectedName() const { return toQString(voiceLabel(document_.preset(), selected())); }
    QString resolution() const;
    bool haveKeys() const;
    bool freezeIsOpen() const;
    QString emptyWarning() const;
    QString unkeptWarning() const;
    QString doubledKeysWarning() const;

    Q_INVOKABLE void add();
    /// These three act on the selected voice.
    Q_INVOKABLE void duplicate();
    Q_INVOKABLE void remove();
    Q_INVOKABLE void rename(const QString& name);
    Q_INVOKABLE void toggleMute(int voice);
    Q_INVOKABLE void toggleSolo(int voice);
    /// Those of emptyWarning.
    Q_INVOKABLE void openEmptyOnes();
    /// The modulators of doubledKeysWarning.
    Q_INVOKABLE void removeKeyModulators();

    void showPeaks(std::vector<float> peaks, double seconds);

signals:
    void changed();

private:
    void showRows();

    Document& document_;
    std::vector<double> levels_;
    RowModel rows_{{"name", "muted", "solo", "audible", "level", "holds"}};
};

} // namespace spectrail::ui
