#pragma once

#include <QByteArray>
#include <QString>

namespace spectrail {

/// Decodes text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Latin-1 where an
/// XML declaration says so. Line ends become LF. Throws an Error that names the line where the encoding is unknown.
QString decodeText(const QByteArray& bytes);

} // namespace spectrail
