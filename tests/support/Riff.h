#pragma once

// WAV chunks made and found by the tests' own code.

#include <QByteArray>
#include <QtEndian>

#include <initializer_list>

namespace spectrail::test {

inline QByteArray words(std::initializer_list<quint32> numbers) {
    QByteArray bytes;
    for (const quint32 number : numbers) {
        const quint32_le stored(number);
        bytes.append(reinterpret_cast<const char*>(&stored), 4);
    }
    return bytes;
}

inline quint32 wordAt(const QByteArray& bytes, qsizetype at) {
    return at + 4 <= bytes.size() ? qFromLittleEndian<quint32>(bytes.constData() + at) : 0xDEAD;
}

inline QByteArray riffChunk(const char* id, const QByteArray& body) {
    return id + words({static_cast<quint32>(body.size())}) + body + QByteArray(body.size() % 2, '\0');
}

/// With more chunks before its sound and after it.
inline QByteArray withChunks(QByteArray wav, const QByteArray& before, const QByteArray& after = {}) {
    wav.insert(wav.indexOf("data"), before).append(after);
    return wav.replace(4, 4, words({static_cast<quint32>(wav.size() - 8)}));
}

/// Empty if there is none.
inline QByteArray chunkBody(const QByteArray& wav, const char* id) {
    for (qsizetype at = 12; at + 8 <= wav.size(); at += 8 + (qsizetype{wordAt(wav, at + 4)} + 1) / 2 * 2)
        if (wav.mid(at, 4) == id)
            return wav.mid(at + 8, wordAt(wav, at + 4));
    return {};
}

} // namespace spectrail::test
