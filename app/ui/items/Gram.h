#pragma once

#include "app/ui/models/Views.h"

#include <QPointer>
#include <QQuickItem>
#include <QRectF>
#include <QSGNode>
#include <QVariantList>

namespace spectrail::ui {

/// The scrolling spectrogram or envelope-gram.
///
/// The picture is a row of narrow textures. A frame paints only the new columns, uploads only the newest texture and
/// moves the rest, so its cost depends on the item's height and on nothing else.
class Gram : public QQuickItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Views* views READ views WRITE setViews NOTIFY changed)
    /// The envelopes, or else the spectrogram.
    Q_PROPERTY(bool envelope MEMBER envelope_ NOTIFY changed)
    /// Evenly spaced, from the quietest level to full scale.
    Q_PROPERTY(QVariantList colors MEMBER colors_ NOTIFY changed)

public:
    explicit Gram(QQuickItem* parent = nullptr);

    Views* views() const { return views_; }
    void setViews(Views* views);

signals:
    void changed();

protected:
    QSGNode* updatePaintNode(QSGNode* old, UpdatePaintNodeData* data) override;
    void geometryChange(const QRectF& now, const QRectF& before) override;

private:
    QPointer<Views> views_;
    bool envelope_ = false;
    QVariantList colors_;
};

} // namespace spectrail::ui
