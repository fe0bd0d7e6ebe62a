#pragma once

#include "app/audio/live/Playhead.h"
#include "app/audio/project/Overdub.h"
#include "app/ui/models/Document.h"
#include "engine/motion/HeldKeys.h"

#include <QObject>
#include <QString>
#include <QtQml/qqmlregistration.h>

#include <cstdint>
#include <functional>
#include <vector>

namespace spectrail::ui {

/// Writes what is performed while the timeline plays into the lanes of the present deck. Each gesture, each switch and
/// each phrase of notes becomes one step of the history once it has ended.
class LaneWriter : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.writer.")
    Q_PROPERTY(bool on READ isOn WRITE setOn NOTIFY changed)

public:
    LaneWriter(Document& document, const Playhead& playhead) : document_(document), playhead_(playhead) {}

    bool isOn() const { return on_; }
    void setOn(bool on);

    /// What is being performed, and is not yet in the document.
    const std::vector<Trace>& traces() const { return traces_; }
    const std::vector<TimedEvent>& phrase() const { return phrase_; }

    /// Any thread.
    void receive(const Event& note);

    /// Call this when the transport starts or stops, and for each frame while it plays.
    void tick();
    /// Writes what is being performed now, as before the program ends.
    void finish();

signals:
    void changed();
    void performed();

private:
    void write(const std::vector<Touch>& touches);
    bool movesAllVoicesAlike(const std::vector<Touch>& touches) const;
    void holdTracedValues();
    void finishTraces();
    void finishPhrase();
    void commit(const QString& name, const std::function<void(Sequence&)>& change);

    Document& document_;
    const Playhead& playhead_;
    bool on_ = false;
    // Where the performance is.
    int deck_ = 0;
    std::int64_t pass_ = 0;
    double seconds_ = 0;

    std::vector<Trace> traces_;
    double movedSeconds_ = 0;
    bool inGesture_ = false;
    std::vector<TimedEvent> phrase_;
    HeldKeys heldKeys_;
};

} // namespace spectrail::ui
