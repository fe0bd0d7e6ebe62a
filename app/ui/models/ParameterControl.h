#pragma once

#include "app/ui/models/Document.h"
#include "app/ui/models/KnobScale.h"

#include <QPointer>

namespace spectrail::ui {

/// One parameter of the selected voice, as a knob or a switch needs it.
class ParameterControl : public QObject {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(spectrail::ui::Document* document READ document WRITE setDocument NOTIFY changed)
    Q_PROPERTY(QString key READ key WRITE setKey NOTIFY changed)
    Q_PROPERTY(QString label READ label NOTIFY changed)
    Q_PROPERTY(QString help READ help NOTIFY changed)
    Q_PROPERTY(double value READ value NOTIFY changed)
    Q_PROPERTY(QString text READ text NOTIFY changed)
    /// The same value in other units, such as a shift in Hz.
    Q_PROPERTY(QString detail READ detail NOTIFY changed)
    Q_PROPERTY(double position READ position NOTIFY changed)
    /// The position that the knob's arc grows from.
    Q_PROPERTY(double origin READ origin NOTIFY changed)

public:
    Document* document() const { return document_; }
    void setDocument(Document* document);
    QString key() const { return toQString(parameter_->key); }
    void setKey(const QString& key);

    QString label() const { return toQString(parameter_->label); }
    QString help() const { return toQString(parameter_->help); }
    double value() const;
    QString text() const;
    QString detail() const;
    double position() const { return scale().positionOf(value()); }
    double origin() const;

    Q_INVOKABLE void turnTo(double position, bool fine);
    Q_INVOKABLE void step(int steps, bool fine);
    /// To the next choice, round and round.
    Q_INVOKABLE void cycle();
    Q_INVOKABLE void reset();
    /// Shows why, if the text is not a value that the parameter takes.
    Q_INVOKABLE void type(const QString& text);

signals:
    void changed();

private:
    KnobScale scale() const;
    void set(const std::function<double()>& newValue);

    QPointer<Document> document_;
    const Parameter* parameter_ = &parameters().front();
};

} // namespace spectrail::ui
