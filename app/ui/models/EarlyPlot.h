#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/Status.h"

#include <QObject>
#include <QString>
#include <QVariantList>

namespace spectrail::ui {

/// The plot of the selected voice's early reflections. Times and gains run from 0 to 1.
class EarlyPlot : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.early.")
    /// Its echoes. Roles: time, leftGain, rightGain.
    Q_PROPERTY(spectrail::ui::RowModel* taps READ taps CONSTANT)
    /// With a dense field, the amplitude of that and of the tail of a click, as points. Otherwise empty.
    Q_PROPERTY(QVariantList field READ field NOTIFY changed)
    Q_PROPERTY(QVariantList tail READ tail NOTIFY changed)
    Q_PROPERTY(QString caption READ caption NOTIFY changed)

public:
    EarlyPlot(Document& document, Status& status);

    RowModel* taps() { return &taps_; }
    QVariantList field() const { return shown_.field; }
    QVariantList tail() const { return shown_.tail; }
    QString caption() const { return shown_.caption; }

signals:
    void changed();

private:
    struct Shown {
        QVariantList field;
        QVariantList tail;
        QString caption;
        bool operator==(const Shown&) const = default;
    };

    void follow();
    Shown denseField() const;

    Document& document_;
    Status& status_;
    RowModel taps_{{"time", "leftGain", "rightGain"}};
    Shown shown_;
};

} // namespace spectrail::ui
