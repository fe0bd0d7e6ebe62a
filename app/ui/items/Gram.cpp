#include "app/ui/items/Gram.h"

#include <QColor>
#include <QImage>
#include <QQuickWindow>
#include <QRgb>
#include <QSGImageNode>
#include <QSGTexture>
#include <QSizeF>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

namespace spectrail::ui {
namespace {

constexpr int tileWidth = 32; // texels

/// All that a texel's colour depends on, apart from the history. When it changes, every tile is painted again.
struct Mapping {
    int height = 0;
    int columnsPerTexel = 1;
    double topRow = 0;
    double bottomRow = 0;
    ViewColumn::Levels ViewColumn::*levels = nullptr;
    std::array<QRgb, 256> colors{};

    bool operator==(const Mapping&) const = default;
};

std::array<QRgb, 256> colorsByLevel(const QVariantList& stops, int rangeDb) {
    std::array<QRgb, 256> colors{};
    for (int level = 0; level < std::ssize(colors); ++level) {
        const double db = ViewColumn::floorDb + level * ViewColumn::stepDb;
        const auto place =
            static_cast<float>(std::clamp(1 + db / rangeDb, 0.0, 0.9999) * static_cast<double>(stops.size() - 1));
        const auto stop = static_cast<int>(place);
        const auto from = stops[stop].value<QColor>();
        const auto to = stops[stop + 1].value<QColor>();
        const float along = place - static_cast<float>(stop);
        colors[level] =
            QColor::fromRgbF(std::lerp(from.redF(), to.redF(), along), std::lerp(from.greenF(), to.greenF(), along),
                             std::lerp(from.blueF(), to.blueF(), along))
                .rgb();
    }
    return colors;
}

/// Lives on the render thread, which reads the history only while the window's thread waits for it.
class GramNode : public QSGNode {
public:
    void show(const Views& views, const Mapping& mapping, QSizeF size, QQuickWindow& window) {
        const qint64 endTexel = views.columnCount() / mapping.columnsPerTexel;
        const double texelsShown = views.seconds() * ViewColumn::perSecond / mapping.columnsPerTexel;
        const qint64 firstTile = std::max<qint64>(0, endTexel - static_cast<qint64>(texelsShown) - 1) / tileWidth;
        std::erase_if(tiles_, [&](const auto& tile) { return mapping != mapping_ || tile.first < firstTile; });
        mapping_ = mapping;

        const double texelWidth = size.width() / texelsShown;
        for (qint64 index = firstTile; index * tileWidth < endTexel; ++index) {
            Tile& tile = tiles_[index];
            const auto texels = static_cast<int>(std::min<qint64>(tileWidth, endTexel - index * tileWidth));
            if (tile.painted < texels)
                extend(tile, index * tileWidth, texels, views, window);
            tile.node->setSourceRect(0, 0, texels, mapping.height);
            tile.node->setRect(size.width() - static_cast<double>(endTexel - index * tileWidth) * texelWidth, 0,
                               texels * texelWidth, size.height());
        }
    }

private:
    struct Tile {
        QImage image;
        int painted = 0;
        std::unique_ptr<QSGTexture> texture;
        std::unique_ptr<QSGImageNode> node; ///< leaves its parent when destroyed
    };

    void extend(Tile& tile, qint64 firstTexel, int texels, const Views& views, QQuickWindow& window) {
        if (tile.image.isNull()) {
            tile.image = QImage(tileWidth, mapping_.height, QImage::Format_RGB32);
            tile.image.fill(mapping_.colors.front());
        }
        for (; tile.painted < texels; ++tile.painted)
            paint(tile.image, tile.painted, firstTexel + tile.painted, views);

        std::unique_ptr<QSGTexture> texture(window.createTextureFromImage(tile.image));
        const bool isNew = !tile.node;
        if (isNew)
            tile.node.reset(window.createImageNode());
        tile.node->setTexture(texture.get());
        tile.node->setFiltering(QSGTexture::Linear);
        tile.texture = std::move(texture);
        if (isNew)
            appendChildNode(tile.node.get());
    }

    /// A texel shows the loudest of the rows and columns that it covers, so that nothing narrow disappears.
    void paint(QImage& image, int x, qint64 texel, const Views& views) const {
        ViewColumn::Levels levels{};
        for (int offset = 0; offset < mapping_.columnsPerTexel; ++offset)
            if (const ViewColumn* column = views.column(texel * mapping_.columnsPerTexel + offset))
                std::ranges::transform(levels, column->*mapping_.levels, levels.begin(), std::ranges::max);

        const auto rowAt = [&](int y) {
            return static_cast<int>(
                std::lerp(mapping_.topRow, mapping_.bottomRow, static_cast<double>(y) / mapping_.height));
        };
        for (int y = 0; y < mapping_.height; ++y) {
            const int first = std::clamp(rowAt(y + 1), 0, viewRows - 1);
            const int end = std::clamp(rowAt(y), first + 1, viewRows);
            reinterpret_cast<QRgb*>(image.scanLine(y))[x] =
                mapping_.colors[*std::max_element(levels.begin() + first, levels.begin() + end)];
        }
    }

    Mapping mapping_;
    std::map<qint64, Tile> tiles_;
};

} // namespace

Gram::Gram(QQuickItem* parent) : QQuickItem(parent) {
    setFlag(ItemHasContents);
    setClip(true);
    connect(this, &Gram::changed, this, &QQuickItem::update);
}

void Gram::setViews(Views* views) {
    views_ = views;
    connect(views, &Views::axesChanged, this, &QQuickItem::update, Qt::UniqueConnection);
    connect(views, &Views::columnsAdded, this, &QQuickItem::update, Qt::UniqueConnection);
    emit changed();
}

QSGNode* Gram::updatePaintNode(QSGNode* old, UpdatePaintNodeData* /*data*/) {
    if (!views_ || colors_.size() < 2 || width() < 1 || height() < 1) {
        delete old;
        return nullptr;
    }
    const QSizeF pixels = size() * window()->effectiveDevicePixelRatio();
    const Mapping mapping{static_cast<int>(std::lround(pixels.height())),
                          static_cast<int>(std::ceil(views_->seconds() * ViewColumn::perSecond / pixels.width())),
                          views_->rowAt(0),
                          views_->rowAt(1),
                          envelope_ ? &ViewColumn::envelope : views_->spectrum(),
                          colorsByLevel(colors_, views_->rangeDb())};
    auto* node = old != nullptr ? static_cast<GramNode*>(old) : new GramNode;
    node->show(*views_, mapping, size(), *window());
    return node;
}

void Gram::geometryChange(const QRectF& now, const QRectF& before) {
    QQuickItem::geometryChange(now, before);
    update();
}

} // namespace spectrail::ui
