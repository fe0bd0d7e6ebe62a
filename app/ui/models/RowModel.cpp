#include "app/ui/models/RowModel.h"

#include <algorithm>

namespace spectrail::ui {

void RowModel::setRows(const QList<QVariantList>& rows) {
    available_ = static_cast<int>(rows.size());
    rowAt_ = [rows](int row) { return rows[row]; };
    for (int row = 0; row < std::min(rowCount(), available_); ++row)
        if (rows_[row] != rows[row]) {
            rows_[row] = rows[row];
            emit dataChanged(index(row), index(row));
        }
    resize(available_);
}

void RowModel::setRows(int count, std::function<QVariantList(int)> rowAt) {
    available_ = count;
    rowAt_ = std::move(rowAt);
    const int staying = std::min(rowCount(), count);
    std::fill_n(rows_.begin(), staying, QVariantList());
    resize(count);
    if (staying > 0)
        emit dataChanged(index(0), index(staying - 1));
}

void RowModel::setRole(const QByteArray& role, const std::function<QVariant(int)>& valueAt) {
    const auto column = static_cast<int>(roles_.indexOf(role));
    for (int row = 0; row < rowCount(); ++row)
        if (!rows_.at(row).empty())
            rows_[row][column] = valueAt(row);
    if (!rows_.empty())
        emit dataChanged(index(0), index(rowCount() - 1), {Qt::UserRole + column});
}

void RowModel::resize(int count) {
    const int before = rowCount();
    if (count == before)
        return;
    if (count > before) {
        beginInsertRows({}, before, count - 1);
        rows_.resize(count);
        endInsertRows();
    } else {
        beginRemoveRows({}, count, before - 1);
        rows_.resize(count);
        endRemoveRows();
    }
    emit countChanged();
}

int RowModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(rows_.size());
}

QVariant RowModel::data(const QModelIndex& index, int role) const {
    if (const int row = index.row(); index.isValid() && row < available_ && rows_.at(row).empty())
        rows_[row] = rowAt_(row);
    return rows_.value(index.row()).value(role - Qt::UserRole);
}

QHash<int, QByteArray> RowModel::roleNames() const {
    QHash<int, QByteArray> names;
    for (int role = 0; role < roles_.size(); ++role)
        names[Qt::UserRole + role] = roles_[role];
    return names;
}

QVariant RowModel::value(int row, const QString& role) const {
    return data(index(row), Qt::UserRole + static_cast<int>(roles_.indexOf(role.toUtf8())));
}

} // namespace spectrail::ui
