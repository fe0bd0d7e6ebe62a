#pragma once

#include "app/ui/models/Transport.h"

#include <QColor>
#include <QPainter>
#include <QPointer>
#include <QQuickItem>
#include <QQuickPaintedItem>

namespace spectrail::ui {

/// The outline of the loaded file. It is painted once for each file, size and view; the playhead is an item of its own.
class Waveform : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Transport* transport READ transport WRITE setTransport NOTIFY changed)
    Q_PROPERTY(QColor color MEMBER color_ NOTIFY changed)
    /// The times of the file at its left and its right edge. They may lie outside the file.
    Q_PROPERTY(double fromSeconds MEMBER fromSeconds_ NOTIFY changed)
    Q_PROPERTY(double toSeconds MEMBER toSeconds_ NOTIFY changed)

public:
    explicit Waveform(QQuickItem* parent = nullptr);

    Transport* transport() const { return transport_; }
    void setTransport(Transport* transport);

    void paint(QPainter* painter) override;

signals:
    void changed();

private:
    QPointer<Transport> transport_;
    QColor color_;
    double fromSeconds_ = 0;
    double toSeconds_ = 0;
};

} // namespace spectrail::ui
