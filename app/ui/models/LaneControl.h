#pragma once

#include "app/ui/models/KnobControl.h"
#include "app/ui/models/Lanes.h"
#include "engine/EngineConfig.h"

#include <QObject>
#include <QPointer>
#include <QString>

#include <functional>
#include <vector>

namespace spectrail::ui {

/// The knob of a lane, with which that can be performed while the timeline covers the other knobs. It acts on the
/// lane's voices, whichever are selected.
class LaneControl : public spectrail::ui::KnobControl { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Lanes* lanes READ lanes WRITE setLanes NOTIFY changed)
    Q_PROPERTY(int row MEMBER row_ NOTIFY changed)

public:
    Lanes* lanes() const { return lanes_; }
    void setLanes(Lanes* lanes);

    void setKey(const QString& /*key*/) override {} // The row decides it.
    QString name() const override { return label() + " in its lane"; }
    double value() const override;

private:
    const Parameter& range() const override { return parameterOf(lane().control.value_or(Control::Pitch)); }
    double usualValue() const override { return defaultValue(range()); }
    void set(const std::function<double()>& newValue) override;
    const VoiceParameters& voice() const override;
    int rateOfSizes() const override { return lanes_ ? lanes_->document().rateOfSizes() : EngineConfig().sampleRate; }

    Lane lane() const;
    /// The indices of those that follow the lane. If none does, it is the selected voice.
    std::vector<int> voices() const;

    QPointer<Lanes> lanes_;
    int row_ = -1;
};

} // namespace spectrail::ui
