#pragma once

#include "app/ui/models/Lane.h"
#include "app/ui/models/LaneWriter.h"
#include "app/ui/models/RowModel.h"
#include "app/ui/models/Transport.h"

#include <QObject>
#include <QString>
#include <QVariantList>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

namespace spectrail::ui {

/// The timeline of the present deck: which lanes it has, its length, and the part of it that is in view.
class Lanes : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.lanes.")
    Q_PROPERTY(bool open READ isOpen WRITE setOpen NOTIFY openChanged)
    /// Roles: title, scope, ofNotes.
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)
    /// The keys that can have a lane, each as {value, label}.
    Q_PROPERTY(QVariantList keys READ keys NOTIFY keysChanged)
    /// Whether either deck has curves or notes.
    Q_PROPERTY(bool used READ isUsed NOTIFY changed)
    Q_PROPERTY(bool hasNoteLane READ hasNoteLane NOTIFY changed)
    Q_PROPERTY(double viewStart READ viewStart NOTIFY viewChanged)
    Q_PROPERTY(double viewSeconds READ viewSeconds NOTIFY viewChanged)

public:
    Lanes(Document& document, Transport& transport, const LaneWriter& writer, Notices& notices);

    bool isOpen() const { return open_; }
    void setOpen(bool open);
    RowModel* rows() { return &rows_; }
    QVariantList keys() const;
    bool isUsed() const { return document_.hasSequence(); }
    bool hasNoteLane() const { return !lanes_.empty() && !lanes_.back().control; }
    double viewSeconds() const { return std::min(zoomedSeconds_, transport_.length()); }
    double viewStart() const { return std::clamp(viewStart_, 0.0, transport_.length() - viewSeconds()); }

    const std::vector<Lane>& all() const { return lanes_; }
    /// -1 if there is no such lane.
    int rowOf(const Lane& lane) const;
    /// Valid until `changed`.
    const std::vector<LaneItem>& itemsOf(int row) const;
    LaneScale scaleOf(int row) const;
    Document& document() const { return document_; }
    const Sequence& sequence() const { return *document_.sequence(); }
    const LaneWriter& writer() const { return writer_; }

    /// Opens the timeline at the lane of that key, or of "notes", and adds the lane if it is missing. A voice's key
    /// gets one lane for all voices, or else one for each selected voice.
    Q_INVOKABLE void add(const QString& key, bool forAllVoices = true);
    Q_INVOKABLE void remove(int row);
    /// Empty text leaves the length to the source and the lanes.
    Q_INVOKABLE void typeLength(const QString& text);

    /// A factor above 1 shows less. The time `aroundSeconds` stays where it is.
    Q_INVOKABLE void zoom(double factor, double aroundSeconds);
    Q_INVOKABLE void scrollTo(double startSeconds);
    /// Scrolls only if that time is out of view.
    Q_INVOKABLE void reveal(double seconds);

signals:
    void openChanged();
    void keysChanged();
    /// Of the lanes or of what they hold.
    void changed();
    void viewChanged();
    void laneWanted(int row);

private:
    void follow();
    void followPlayhead();
    QVariantList rowFor(const Lane& lane) const;

    Document& document_;
    Transport& transport_;
    const LaneWriter& writer_;
    Notices& notices_;
    bool open_ = false;
    std::vector<Lane> lanes_;
    SharedSequence shown_;
    std::array<std::string, macroCount> macroNames_;
    mutable std::map<int, std::vector<LaneItem>> items_; ///< A cache, by row.
    RowModel rows_{{"title", "scope", "ofNotes"}};
    double viewStart_ = 0;
    double zoomedSeconds_ = HUGE_VAL;
    double followedStart_ = 0; ///< `viewStart_` when the playhead last moved
    bool playheadWasInView_ = true;
};

} // namespace spectrail::ui
