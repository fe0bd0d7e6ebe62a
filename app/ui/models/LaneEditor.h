#pragma once

#include "app/ui/models/Lanes.h"

#include <QObject>
#include <QPointF>
#include <QRectF>
#include <QString>

#include <functional>
#include <iterator>
#include <optional>
#include <vector>

namespace spectrail::ui {

/// Selects and edits the points or notes of one lane. A place in a lane has seconds as its x, and a height from 0 to 1
/// as its y. The current item is the selected one whose values are shown.
class LaneEditor : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.laneEditor.")
    /// The lane that is edited, or -1.
    Q_PROPERTY(int row READ row WRITE setRow NOTIFY changed)
    Q_PROPERTY(int selectedCount READ selectedCount NOTIFY changed)
    Q_PROPERTY(bool ofNotes READ isOfNotes NOTIFY changed)
    /// Of the current item, and empty without one. The last two are for a note.
    Q_PROPERTY(QString timeText READ timeText NOTIFY changed)
    Q_PROPERTY(QString valueText READ valueText NOTIFY changed)
    Q_PROPERTY(QString lengthText READ lengthText NOTIFY changed)
    Q_PROPERTY(QString velocityText READ velocityText NOTIFY changed)
    /// For a screen reader: which item is current, and its time and value.
    Q_PROPERTY(QString summary READ summary NOTIFY changed)

public:
    LaneEditor(Document& document, Lanes& lanes, const Transport& transport);

    int row() const { return lane_ ? lanes_.rowOf(*lane_) : -1; }
    void setRow(int row);
    int selectedCount() const;
    bool isOfNotes() const { return lane_ && !lane_->control; }
    QString timeText() const;
    QString valueText() const;
    QString lengthText() const;
    QString velocityText() const;
    QString summary() const;

    const std::vector<LaneItem>& items() const { return items_; }
    /// The lane must exist. During a drag, its scale stays as it was.
    LaneScale scale() const { return dragScale_.value_or(lanes_.scaleOf(row())); }

    /// Selects the item nearest to `place`, if one is within `reach` of it, and begins a drag of the selection. A note
    /// is resized if it is taken by its end. Returns whether there was an item.
    Q_INVOKABLE bool press(QPointF place, QPointF reach, int keyboardModifiers);
    /// By that much from where the drag began.
    Q_INVOKABLE void drag(QPointF distance, bool fine);
    Q_INVOKABLE void release();
    Q_INVOKABLE void selectWithin(QRectF area, bool adds);
    Q_INVOKABLE void selectAll();
    /// Makes the item that many places further the current one.
    Q_INVOKABLE void selectNext(int steps, bool extends);

    Q_INVOKABLE void addAt(QPointF place);
    /// A point goes onto the curve.
    Q_INVOKABLE void addAtPlayhead();
    Q_INVOKABLE void removeSelected();
    /// A step in time is a hundredth of the view, or a millisecond if it is `fine`.
    Q_INVOKABLE void stepTime(int steps, bool fine);
    Q_INVOKABLE void stepValue(int steps, bool fine);

    /// A typed time moves the whole selection along. The other three set all of it.
    Q_INVOKABLE void typeTime(const QString& text);
    Q_INVOKABLE void typeValue(const QString& text);
    Q_INVOKABLE void typeLength(const QString& text);
    Q_INVOKABLE void typeVelocity(const QString& text);

signals:
    void changed();

private:
    using Items = std::vector<LaneItem>;

    const LaneItem* current() const {
        return current_ >= 0 && current_ < std::ssize(items_) ? &items_[current_] : nullptr;
    }
    void follow();
    void select(int current, const std::function<bool(int)>& isSelected);
    void add(const LaneItem& item);
    /// `verb` names the step of the history. `change` may throw Error, and may leave the items out of order.
    void edit(const QString& verb, Items items, int current, const std::function<void(Items&)>& change);
    void editSelected(const QString& verb, const std::function<void(LaneItem&)>& change);
    static void moveInTime(Items& items, const LaneItem& leader, double toSeconds);

    Document& document_;
    Lanes& lanes_;
    const Transport& transport_;
    std::optional<Lane> lane_;
    int deck_ = 0;
    Items items_;
    int current_ = -1;

    // As they were when the drag began.
    Items dragItems_;
    int dragCurrent_ = 0;
    std::optional<LaneScale> dragScale_;
    bool dragResizes_ = false;
};

} // namespace spectrail::ui
