#pragma once

// Files and programs for tests. Sound goes through libsndfile directly, and not through the product.

#include "app/system/Files.h"
#include "engine/base/Buffers.h"

#include <QByteArray>
#include <QString>
#include <QStringList>
#include <QTemporaryDir>

#include <string>
#include <vector>

#include <sndfile.h>

namespace spectrail::test {

/// A folder that is deleted with this.
class Scratch {
public:
    Path path() const { return folder_.path().toStdString(); }
    Path operator/(const std::string& name) const { return path() / name; }

    /// Hidden files too, sorted.
    QStringList names() const;

private:
    QTemporaryDir folder_;
};

/// Points the home, the XDG folders, JACK and Pulse of this process and its children at places of their own, so that
/// no test touches the user's files or audio servers. It also makes a broken invariant end them.
class PrivateHome {
public:
    PrivateHome();

private:
    Scratch home_;
};

struct Sound {
    StereoBuffer audio;
    SF_INFO info{};
};

/// Throws if it cannot. Mono fills both sides.
Sound readSound(const Path& path);
void writeSound(const Path& path, ConstStereoView audio, int format = SF_FORMAT_WAV | SF_FORMAT_FLOAT,
                int sampleRate = 48'000);

QByteArray readBytes(const Path& path);
void writeBytes(const Path& path, const QByteArray& bytes);

/// A real recording, from Debian's sonic-pi-samples: 44.1 kHz.
Path recording(const std::string& name);

struct Outcome {
    int status = -1; ///< -1 for a crash
    QString out;
    QString errors;
};

/// A program that is ended with this, and with the test. It is not a QProcess, whose clone ThreadSanitizer cannot
/// follow.
class Child {
public:
    Child(const QString& program, const std::vector<std::string>& arguments, const Path& folder = {});
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    void signal(int number);
    Outcome finish();

    /// The most main memory that it has used so far, or 0 once it has ended.
    double peakBytes() const;

private:
    bool endsWithin(int seconds);

    Scratch streams_;
    pid_t id_ = 0; ///< 0 once it has ended
    int status_ = -1;
};

/// Runs it to the end, and throws unless it succeeds.
QString runTool(const QString& program, const std::vector<std::string>& arguments);

Outcome runCli(const std::vector<std::string>& arguments);

} // namespace spectrail::test
