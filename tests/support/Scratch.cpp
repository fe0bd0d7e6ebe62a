#include "tests/support/Scratch.h"

#include <QCoreApplication>
#include <QFile>

#include <csignal>

#include <sys/prctl.h>

namespace spectrail::test {

QStringList Scratch::names() const {
    return QDir(folder_.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

PrivateHome::PrivateHome() {
    for (const char* variable : {"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR"}) {
        const Path folder = home_ / variable;
        std::filesystem::create_directory(folder);
        std::filesystem::permissions(folder, std::filesystem::perms::owner_all);
        qputenv(variable, folder.c_str());
    }
    qputenv("PULSE_SERVER", ("unix:" + (home_ / "XDG_RUNTIME_DIR/pulse/native").string()).c_str());
    qputenv("JACK_DEFAULT_SERVER", "spectrail-test-none");
    qputenv("JACK_NO_AUDIO_RESERVATION", "1");
    qputenv("ALSA_CONFIG_PATH", (home_ / "no-alsa.conf").c_str());
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    qputenv("LC_ALL", "C.UTF-8");
}

Sound readSound(const Path& path) {
    Sound sound;
    SNDFILE* file = sf_open(path.c_str(), SFM_READ, &sound.info);
    if (file == nullptr)
        throw Error(inQuotes(path) + ": " + sf_strerror(nullptr));
    const std::size_t channels = sound.info.channels;
    std::vector<float> samples;
    std::vector<float> chunk(4096 * channels);
    for (sf_count_t count = 0; (count = sf_read_float(file, chunk.data(), std::ssize(chunk))) > 0;)
        samples.insert(samples.end(), chunk.begin(), chunk.begin() + count);
    sf_close(file);

    sound.audio = StereoBuffer(static_cast<int>(samples.size() / channels));
    for (int i = 0; i < sound.audio.frames(); ++i) {
        sound.audio.view().left[i] = samples[i * channels];
        sound.audio.view().right[i] = samples[i * channels + channels - 1];
    }
    return sound;
}

void writeSound(const Path& path, ConstStereoView audio, int format, int sampleRate) {
    SF_INFO info{.samplerate = sampleRate, .channels = 2, .format = format};
    SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
    if (file == nullptr)
        throw Error(inQuotes(path) + ": " + sf_strerror(nullptr));
    for (int at = 0; at < audio.frames; at += 4096) {
        std::vector<float> chunk;
        for (int i = at; i < std::min(at + 4096, audio.frames); ++i)
            chunk.insert(chunk.end(), {audio.left[i], audio.right[i]});
        sf_write_float(file, chunk.data(), std::ssize(chunk));
    }
    sf_close(file);
}

QByteArray readBytes(const Path& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw Error("Cannot read " + inQuotes(path));
    return file.readAll();
}

void writeBytes(const Path& path, const QByteArray& bytes) {
    QFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size())
        throw Error("Cannot write " + inQuotes(path));
}

Path recording(const std::string& name) {
    return Path("/usr/share/sonic-pi/samples") / (name + ".flac");
}

Child::Child(const QString& program, const std::vector<std::string>& arguments, const Path& folder) {
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    process_.setChildProcessModifier([] { prctl(PR_SET_PDEATHSIG, SIGTERM); });
    process_.setWorkingDirectory(QString::fromStdString(folder));
    process_.start(program, words);
    if (!process_.waitForStarted(-1))
        throw Error("Cannot start " + program.toStdString() + ". ./run test installs what the tests need.");
}

Child::~Child() {
    process_.terminate();
    if (!process_.waitForFinished(10'000)) {
        process_.kill();
        process_.waitForFinished(-1);
    }
}

void Child::signal(int number) {
    if (process_.processId() > 0)
        kill(static_cast<pid_t>(process_.processId()), number);
}

Outcome Child::finish() {
    process_.waitForFinished(240'000);
    const bool exited = process_.state() == QProcess::NotRunning && process_.exitStatus() == QProcess::NormalExit;
    return {exited ? process_.exitCode() : -1, process_.readAllStandardOutput(), process_.readAllStandardError()};
}

QString runTool(const QString& program, const std::vector<std::string>& arguments) {
    const Outcome outcome = Child(program, arguments).finish();
    if (outcome.status != 0)
        throw Error((program + " failed: " + outcome.errors).toStdString());
    return outcome.out;
}

Outcome runCli(const std::vector<std::string>& arguments) {
    return Child(SPECTRAIL_CLI, arguments).finish();
}

} // namespace spectrail::test
