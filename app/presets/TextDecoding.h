#pragma once

#include <QByteArray>
#include <QString>

namespace spectrail {

/// utf8FromBytes of core/Unicode.h with Qt's types.
QString decodeText(const QByteArray& bytes);

} // namespace spectrail
