#pragma once

#include "app/ui/models/Document.h"

#include <QObject>
#include <QString>
#include <QVariantList>

#include <vector>

namespace spectrail::ui {

/// The voices of the present deck as rows: a list, which opens into a table of their main values. Sorting changes the
/// order of the rows, and never that of the preset.
class VoiceTable : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.voices.table.")
    /// Roles: voice (its index), name, muted, solo, audible, level (0 to 1), frozen, holds (a sound), selected (as part
    /// of the selection), and cells (a text for each column, while the table is open).
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)
    /// A list of {key, title}.
    Q_PROPERTY(QVariantList columns READ columns CONSTANT)
    /// Closing it restores the preset's order.
    Q_PROPERTY(bool open READ isOpen WRITE setOpen NOTIFY changed)
    /// A column's key, or empty for the preset's order.
    Q_PROPERTY(QString sortKey MEMBER sortKey_ NOTIFY changed)
    Q_PROPERTY(bool descending MEMBER descending_ NOTIFY changed)
    /// The row of the selected voice.
    Q_PROPERTY(int selectedRow READ selectedRow NOTIFY changed)

public:
    explicit VoiceTable(Document& document);

    RowModel* rows() { return &rows_; }
    static QVariantList columns();
    bool isOpen() const { return open_; }
    void setOpen(bool open);
    int selectedRow() const { return rowOf(document_.selected()); }

    /// Cycles through ascending, descending and the preset's order. Rows do not move while their values are edited.
    Q_INVOKABLE void sortBy(const QString& key);

    /// Selects as a click on that row does in any list: Shift extends from the last plain click, and Ctrl toggles.
    Q_INVOKABLE void click(int row, int keyboardModifiers);
    /// For a cell or a menu, which act on the selection if their row is part of it.
    Q_INVOKABLE void selectWithinSelection(int row) { document_.selectWithinSelection(order_.at(row)); }

    void showPeaks(std::vector<float> peaks, double seconds);
    bool showsSound(int voice) const { return levels_.at(voice) > 0; }

signals:
    void changed();

private:
    int rowOf(int voice) const;
    void sort();
    void follow();
    QVariantList rowAt(int row) const;

    Document& document_;
    bool open_ = false;
    QString sortKey_;
    bool descending_ = false;
    std::vector<int> order_;          ///< The voice of each row.
    std::vector<VoiceId> orderedIds_; ///< The preset's voices when `order_` was made.
    int anchor_ = 0;                  ///< The voice from which Shift extends.
    std::vector<double> levels_;      ///< by voice
    RowModel rows_{{"voice", "name", "muted", "solo", "audible", "level", "frozen", "holds", "selected", "cells"}};
};

} // namespace spectrail::ui
