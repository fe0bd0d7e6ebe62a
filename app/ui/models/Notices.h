#pragma once

#include "app/audio/live/Session.h"
#include "app/system/Audience.h"
#include "app/ui/models/RowModel.h"

#include <QList>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QVariantList>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace spectrail::ui {

inline QString toQString(std::string_view text) {
    return QString::fromUtf8(text);
}

/// Converts each item, or the text that `textOf` gives for it.
template <class Projection = std::identity>
QStringList toQStringList(const auto& items, Projection textOf = {}) {
    QStringList texts;
    for (const auto& item : items)
        texts << toQString(std::invoke(textOf, item));
    return texts;
}

/// The messages in the window. Information goes away by itself; warnings and failures stay until they are dismissed.
class Notices : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("Use Studio.notices.")
    /// Roles: message, severity (0 information, 1 warning, 2 failure).
    Q_PROPERTY(spectrail::ui::RowModel* rows READ rows CONSTANT)

public:
    RowModel* rows() { return &rows_; }

    void post(Notice::Level level, const std::string& text);
    void showFailure(const QString& text) { post(Notice::Level::Failure, text.toStdString()); }
    void warn(const std::vector<std::string>& warnings);

    /// Runs `action`, and shows what it throws. Returns whether it succeeded. The next attempt with the same `subject`
    /// dismisses that message.
    bool attempt(const std::function<void()>& action, const QString& subject = {});

    Q_INVOKABLE void dismiss(int row);

    /// Has a screen reader say the name of a banner that has just got its text.
    Q_INVOKABLE static void announce(QObject* banner);

private:
    WindowAudience audience_;
    QList<QVariantList> shown_;
    std::map<QString, QVariantList> failures_; ///< by subject
    RowModel rows_{{"message", "severity"}};
};

} // namespace spectrail::ui
