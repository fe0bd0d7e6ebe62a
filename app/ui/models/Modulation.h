#pragma once

#include "app/ui/models/Document.h"

#include <QObject>
#include <QString>
#include <QVariantList>

#include <optional>
#include <vector>

namespace spectrail::ui {

/// Those that move `target` for `voice`, in their list's order.
template <class MaybeConstPreset>
auto modulatorsOn(Control target, MaybeConstPreset& preset, int voice) {
    auto& list = modulatorsFor(target, preset, voice);
    std::vector<decltype(list.data())> found;
    for (auto& modulator : list)
        if (modulator.target == target)
            found.push_back(&modulator);
    return found;
}

/// The modulators and macros of the present deck. A modulator is known by its target's key, and by its number among
/// those on that target.
class Modulation : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.modulation.")
    /// The key of the parameter whose modulators are open for editing.
    Q_PROPERTY(QString target READ target WRITE setTarget NOTIFY changed)
    /// Those modulators. Roles: source (an index into `sources`), settings (their keys, set apart by spaces).
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)
    /// A list of {value, label}.
    Q_PROPERTY(QVariantList sources READ sources NOTIFY changed)
    /// Those that the preset uses. Role: macroKey.
    Q_PROPERTY(spectrail::ui::RowModel* macros READ macros CONSTANT)
    /// Whether the input's envelope turns all of the reverb down.
    Q_PROPERTY(bool ducked READ isDucked NOTIFY changed)

public:
    explicit Modulation(Document& document);

    QString target() const;
    void setTarget(const QString& key);
    RowModel* rows() { return &rows_; }
    QVariantList sources() const;
    RowModel* macros() { return &macros_; }
    bool isDucked() const { return ducks("wet-level"); }

    /// A slow sine, deep enough to be heard. Returns whether there was room for it.
    Q_INVOKABLE bool add(const QString& key);
    Q_INVOKABLE void setSource(int number, int source);
    Q_INVOKABLE void remove(int number);
    Q_INVOKABLE void removeAll(const QString& key);

    /// Of a level, under the input.
    Q_INVOKABLE bool ducks(const QString& key) const;
    Q_INVOKABLE void toggleDucking(const QString& key);

    Q_INVOKABLE void nameMacro(const QString& key, const QString& name);

    /// Of the selected voice, while sound plays.
    const std::optional<ControlValues>& valuesInForce() const { return values_; }
    void showValuesInForce(const std::optional<ControlValues>& values);

signals:
    void changed();
    void moved();

private:
    void showRows();

    Document& document_;
    Control target_ = Control::TailLevel;
    std::optional<ControlValues> values_;
    RowModel rows_{{"source", "settings"}};
    RowModel macros_{{"macroKey"}};
};

} // namespace spectrail::ui
