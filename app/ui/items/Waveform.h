#pragma once

#include "app/ui/models/Transport.h"

#include <QColor>
#include <QPainter>
#include <QPointer>
#include <QQuickItem>
#include <QQuickPaintedItem>

namespace spectrail::ui {

/// The outline of the loaded file. It is painted once for each file and size; the playhead is an item of its own.
class Waveform : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Transport* transport READ transport WRITE setTransport NOTIFY changed)
    Q_PROPERTY(QColor color MEMBER color_ NOTIFY changed)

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
};

} // namespace spectrail::ui
