#include "app/ui/items/Waveform.h"

#include <QPainter>
#include <QQuickWindow>
#include <QRectF>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spectrail::ui {

Waveform::Waveform(QQuickItem* parent) : QQuickPaintedItem(parent) {
    connect(this, &Waveform::changed, this, [this] { update(); });
}

void Waveform::setTransport(Transport* transport) {
    transport_ = transport;
    connect(transport, &Transport::fileChanged, this, &Waveform::changed, Qt::UniqueConnection);
    emit changed();
}

void Waveform::paint(QPainter* painter) {
    if (!transport_ || transport_->peaks().empty())
        return;
    const std::vector<float>& peaks = transport_->peaks();
    const double scale = height() / std::max(std::ranges::max(peaks), 0.05F);
    const double pixel = 1 / window()->effectiveDevicePixelRatio();
    const auto columns = static_cast<std::ptrdiff_t>(width() / pixel);
    const auto peakAt = [&](std::ptrdiff_t column) {
        const double seconds =
            std::lerp(fromSeconds_, toSeconds_, static_cast<double>(column) / static_cast<double>(columns));
        return static_cast<std::ptrdiff_t>(
            std::floor(seconds / transport_->duration() * static_cast<double>(peaks.size())));
    };
    for (std::ptrdiff_t column = 0; column < columns; ++column) {
        const std::ptrdiff_t first = peakAt(column);
        if (first < 0 || first >= std::ssize(peaks))
            continue;
        const std::ptrdiff_t end = std::clamp(peakAt(column + 1), first + 1, std::ssize(peaks));
        const double extent = std::max(pixel, scale * *std::max_element(peaks.begin() + first, peaks.begin() + end));
        painter->fillRect(QRectF(static_cast<double>(column) * pixel, (height() - extent) / 2, pixel, extent), color_);
    }
}

} // namespace spectrail::ui
