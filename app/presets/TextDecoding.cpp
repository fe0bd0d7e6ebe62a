#include "app/presets/TextDecoding.h"

#include "engine/base/Error.h"

#include <QRegularExpression>
#include <QStringDecoder>

namespace spectrail {
namespace {

QStringConverter::Encoding encodingOf(const QByteArray& bytes) {
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return *marked;
    // Every format starts with an ASCII character, so the zeros around it give a wide encoding away.
    const auto zeroAt = [&](int index) { return index < bytes.size() && bytes[index] == '\0'; };
    if (zeroAt(0))
        return zeroAt(1) ? QStringConverter::Utf32BE : QStringConverter::Utf16BE;
    if (zeroAt(1))
        return zeroAt(2) ? QStringConverter::Utf32LE : QStringConverter::Utf16LE;

    static const QRegularExpression latin1(
        R"(^\s*<\?xml[^>]*encoding\s*=\s*["'](iso-8859-1|latin-?1|windows-1252)["'])",
        QRegularExpression::CaseInsensitiveOption);
    return latin1.match(QString::fromLatin1(bytes.left(200))).hasMatch() ? QStringConverter::Latin1
                                                                         : QStringConverter::Utf8;
}

} // namespace

QString decodeText(const QByteArray& bytes) {
    QStringDecoder decoder(encodingOf(bytes));
    QString text = decoder.decode(bytes);
    text.replace("\r\n", "\n").replace('\r', '\n');
    if (decoder.hasError()) {
        const auto line = text.left(text.indexOf(QChar::ReplacementCharacter)).count('\n') + 1;
        throw Error("Line " + std::to_string(line) +
                    " is neither UTF-8 nor UTF-16. If this is a preset, save it again as UTF-8.");
    }
    while (text.startsWith(QChar::ByteOrderMark))
        text.remove(0, 1);
    while (text.endsWith(QChar::Null) || text.endsWith(QChar(0x1A))) // padding, and the end mark of DOS
        text.chop(1);
    return text;
}

} // namespace spectrail
