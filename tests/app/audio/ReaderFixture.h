#pragma once

#include "app/audio/files/AudioReader.h"
#include "tests/support/Scratch.h"
#include "tests/support/Signals.h"

#include <QScopeGuard>
#include <QString>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

/// A source sound, which the tests of AudioReader convert to other formats and read back.
class ReaderFixture {
protected:
    ReaderFixture() {
        std::for_each_n(source_.view().right, source_.frames(), [](float& sample) { sample *= -0.5F; });
        writeSound(folder_ / "source.wav", source_.view());
    }

    static StereoBuffer readAll(AudioReader& reader) {
        StereoBuffer buffer(framesIn(5));
        StereoBuffer audio(reader.read(buffer.view()));
        copy(buffer.first(audio.frames()), audio.view());
        return audio;
    }

    static QString noticesOf(const AudioReader& reader) {
        QString text;
        for (const std::string& notice : reader.notices())
            text += QString::fromStdString(notice);
        return text;
    }

    static QScopeGuard<std::function<void()>> withoutFfmpeg() {
        std::function<void()> restore = [searchPath = qgetenv("PATH")] { qputenv("PATH", searchPath); };
        qputenv("PATH", "/nonexistent");
        return QScopeGuard(std::move(restore));
    }

    /// The source through ffmpeg. Written to a pipe, a file has no lengths in its header.
    Path converted(const QString& options, bool streamed = false) {
        std::vector<std::string> arguments{"-v", "error", "-y", "-i", folder_ / "source.wav"};
        for (const QString& word : options.split(' '))
            arguments.push_back(word.toStdString());
        Path path = folder_ / "-ñ 音 $(x) 'q':.TxT";
        if (streamed)
            arguments.insert(arguments.end(), {"-seekable", "0"});
        arguments.push_back("file:" + path.string());
        runTool("ffmpeg", arguments);
        return path;
    }

    Scratch folder_;
    StereoBuffer source_ = tones({440, 1000}, framesIn(2), framesIn(2));
};

} // namespace spectrail::test
