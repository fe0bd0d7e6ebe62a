#pragma once

#include "engine/base/Buffers.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <functional>
#include <memory>

namespace spectrail::test {

/// Makes a test class reachable as `spectrail-tests ClassName`.
bool enrol(const char* name, std::function<std::unique_ptr<QObject>()> make);

/// Writes `audio` as a WAV file beside the tests, and returns a sentence that says where.
QString saveFailingAudio(ConstStereoView audio);

/// What `action` throws, or "nothing was thrown".
QString thrownBy(const std::function<void()>& action);

/// Polls for up to a minute, so that a busy machine only makes a test slower.
bool eventually(const std::function<bool()>& condition);

} // namespace spectrail::test

#define SPECTRAIL_TEST(Class)                                                                                          \
    const bool enrolled##Class = spectrail::test::enrol(#Class, [] { return std::make_unique<Class>(); });

/// These fail for NaN too.
#define VERIFY_BETWEEN(value, low, high)                                                                               \
    do {                                                                                                               \
        const double measured = (value);                                                                               \
        QVERIFY2(measured >= (low) && measured <= (high),                                                              \
                 qPrintable(QString(#value " is %1, and not from %2 to %3").arg(measured).arg(low).arg(high)));        \
    } while (false)
#define VERIFY_NEAR(value, expected, tolerance)                                                                        \
    VERIFY_BETWEEN(value, (expected) - (tolerance), (expected) + (tolerance))
#define VERIFY_BELOW(value, limit) VERIFY_BETWEEN(value, -HUGE_VAL, limit)
#define VERIFY_ABOVE(value, limit) VERIFY_BETWEEN(value, limit, HUGE_VAL)

/// Saves the audio if `measure` of it is not below `limit`.
#define VERIFY_AUDIO_BELOW(audio, measure, limit)                                                                      \
    do {                                                                                                               \
        const double measured = (measure);                                                                             \
        if (!(measured <= (limit)))                                                                                    \
            QFAIL(qPrintable(QString(#measure " is %1, above %2. ").arg(measured).arg(limit) +                         \
                             spectrail::test::saveFailingAudio((audio).view())));                                      \
    } while (false)

#define VERIFY_CONTAINS(text, part)                                                                                    \
    do {                                                                                                               \
        const QString& saidText = (text);                                                                              \
        QVERIFY2(saidText.contains(part), qPrintable("\"" + saidText + "\" lacks \"" + (part) + "\""));                \
    } while (false)
#define VERIFY_THROWS(statement, part) VERIFY_CONTAINS(spectrail::test::thrownBy([&] { statement; }), part)
