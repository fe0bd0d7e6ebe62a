#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/KnobControl.h"
#include "app/ui/models/RelativeMove.h"
#include "engine/EngineConfig.h"

#include <QPointF>
#include <QPointer>
#include <QString>

#include <functional>
#include <optional>
#include <vector>

namespace spectrail::ui {

/// A number of the preset, or of each voice of the selection. It shows the selected voice's. Each change is a step of
/// the document's history.
class DocumentControl : public spectrail::ui::KnobControl { // in full, for qmllint
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use ParameterControl or ModulatorControl.")
    Q_PROPERTY(spectrail::ui::Document* document READ document WRITE setDocument NOTIFY changed)
    /// What it acts on: "this voice", "30 voices" or "whole preset". It is "timeline" while a curve moves it.
    Q_PROPERTY(QString scope READ scope NOTIFY changed)
    Q_PROPERTY(bool followsCurve READ followsCurve NOTIFY changed)
    /// Whether the preset has several voices that could differ in it.
    Q_PROPERTY(bool spreadable READ isSpreadable NOTIFY changed)

public:
    Document* document() const { return document_; }
    void setDocument(Document* document);
    double value() const override;
    QPointF span() const override;
    QString scope() const;
    bool isSpreadable() const;

    /// Whether a lane of the timeline moves the value that it shows.
    virtual bool followsCurve() const { return false; }
    virtual bool belongsToPreset() const = 0;
    /// Empty if that voice has no such number.
    virtual std::optional<double> read(const Preset& preset, int voice) const = 0;
    /// Throws Error for a value out of range.
    virtual void write(Preset& preset, int voice, double value) const = 0;

    /// Those of `voices` that have this number. For a number of the preset, that is just the selected voice.
    std::vector<int> voicesAmong(std::vector<int> voices) const;

protected:
    void set(const std::function<double()>& newValue) override;
    void move(const std::function<double()>& newValue) override;

private:
    void followCurves();
    const VoiceParameters& voice() const override { return document_ ? document_->voice() : KnobControl::voice(); }
    int rateOfSizes() const override { return document_ ? document_->rateOfSizes() : EngineConfig().sampleRate; }

    QPointer<Document> document_;
    RelativeMove move_;
};

} // namespace spectrail::ui
