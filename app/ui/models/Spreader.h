#pragma once

#include "app/ui/models/DocumentControl.h"
#include "app/ui/models/SettingControl.h"

#include <QObject>
#include <QPointer>
#include <QString>

#include <random>
#include <vector>

namespace spectrail::ui {

/// Gives voices different values of one knob: spread evenly between two ends, or drawn at random between them. The
/// result is the document's preview while the ends are adjusted.
class Spreader : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.spreader.")
    Q_PROPERTY(spectrail::ui::SettingControl* from READ from CONSTANT)
    Q_PROPERTY(spectrail::ui::SettingControl* to READ to CONSTANT)
    /// Such as "Spread Pitch over 30 voices".
    Q_PROPERTY(QString title MEMBER title_ NOTIFY began)
    Q_PROPERTY(bool random MEMBER random_ NOTIFY began)

public:
    Spreader(Document& document, Notices& notices);

    SettingControl* from() { return &from_; }
    SettingControl* to() { return &to_; }

    /// Starts with the range that the selection has, or else with one around its value. One voice cannot be spread, so
    /// in that case all voices are.
    Q_INVOKABLE void begin(spectrail::ui::DocumentControl* control, bool random);
    /// Draws other random values.
    Q_INVOKABLE void drawAgain();

signals:
    void began();

private:
    void chooseEnds();
    double valueAt(double share) const;
    void preview();

    Document& document_;
    QPointer<DocumentControl> control_;
    SettingControl from_{{.label = "From"}};
    SettingControl to_{{.label = "To"}};
    QString title_;
    bool random_ = false;
    std::vector<int> voices_;
    std::vector<double> shares_; ///< For each of `voices_`, its place between the ends, from 0 to 1.
    std::mt19937 generator_{std::random_device()()};
};

} // namespace spectrail::ui
