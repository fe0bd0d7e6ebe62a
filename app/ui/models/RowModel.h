#pragma once

#include <QAbstractListModel>
#include <QByteArray>
#include <QByteArrayList>
#include <QHash>
#include <QList>
#include <QModelIndex>
#include <QString>
#include <QVariant>
#include <QVariantList>
#include <QtQml/qqmlregistration.h>

#include <functional>
#include <utility>

namespace spectrail::ui {

/// A list whose owner sets all rows again after each change. Only the differences are signalled, so views do not lose
/// their scroll position or their delegates.
class RowModel : public QAbstractListModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a view-model.")
    Q_PROPERTY(int count READ rowCount NOTIFY countChanged)

public:
    explicit RowModel(QByteArrayList roles) : roles_(std::move(roles)) {}

    /// Each row has one value for each role, in their order.
    void setRows(const QList<QVariantList>& rows);

    /// For long lists: `rowAt` is called only for the rows that a view reads. It returns nothing for a row that its
    /// owner has lost since this call.
    void setRows(int count, std::function<QVariantList(int)> rowAt);

    /// Replaces one role of all rows. `valueAt` is called only for the rows that a view has read.
    void setRole(const QByteArray& role, const std::function<QVariant(int)>& valueAt);

    int rowCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QHash<int, QByteArray> roleNames() const override;

    /// Undefined outside the list.
    Q_INVOKABLE QVariant value(int row, const QString& role) const;

signals:
    void countChanged();

private:
    void resize(int count);

    QByteArrayList roles_;
    std::function<QVariantList(int)> rowAt_;
    mutable QList<QVariantList> rows_; ///< A row is empty while it has yet to be fetched from `rowAt_`.
    int available_ = 0;                ///< Rows from here on are about to be removed.
};

} // namespace spectrail::ui
