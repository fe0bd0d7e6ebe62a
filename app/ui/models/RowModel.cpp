#include "app/ui/models/RowModel.h"

#include <algorithm>

namespace spectrail::ui {

void RowModel::setRows(const QList<QVariantList>& rows) {
    const int before = rowCount();
    const auto after = static_cast<int>(rows.size());
    for (int row = 0; row < std::min(before, after); ++row)
        if (rows_[row] != rows[row]) {
            rows_[row] = rows[row];
            emit dataChanged(index(row), index(row));
        }
    if (after > before) {
        beginInsertRows({}, before, after - 1);
        rows_ = rows;
        endInsertRows();
    } else if (after < before) {
        beginRemoveRows({}, after, before - 1);
        rows_ = rows;
        endRemoveRows();
    }
    if (after != before)
        emit countChanged();
}

int RowModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

QVariant RowModel::data(const QModelIndex& index, int role) const {
    return rows_.value(index.row()).value(role - Qt::UserRole);
}

QHash<int, QByteArray> RowModel::roleNames() const {
    QHash<int, QByteArray> names;
    for (int role = 0; role < roles_.size(); ++role)
        names[Qt::UserRole + role] = roles_[role];
    return names;
}

QVariant RowModel::value(int row, const QString& role) const {
    return rows_.value(row).value(roles_.indexOf(role.toUtf8()));
}

} // namespace spectrail::ui
