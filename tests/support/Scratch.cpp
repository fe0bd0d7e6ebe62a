#include "tests/support/Scratch.h"

#include "app/system/Machine.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QFile>
#include <QIODevice>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace spectrail::test {

QStringList Scratch::names() const {
    return QDir(folder_.path()).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot, QDir::Name);
}

PrivateHome::PrivateHome() {
    // NVIDIA's libraries may lie in the user's own home, and the tests on a real GPU must still find them.
    qputenv("PYTHONPATH", qgetenv("PYTHONPATH") + ":" + fetchedCudaFolder().c_str());
    qputenv("PATH", qgetenv("PATH") + ":" + qgetenv("HOME") + "/.local/bin");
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
    qputenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:");
    qputenv("SPECTRAIL_ASSERTIONS", "1");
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
    std::vector<std::string> words{"setpriv", "--pdeathsig", "TERM", program.toStdString()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_ / "errors").c_str(), O_WRONLY | O_CREAT, 0600);
    if (!folder.empty())
        posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    // The tests themselves may have been started with signals ignored, as under nohup.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    const int problem = posix_spawnp(&id_, pointers.front(), &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (problem != 0)
        throw fileError("start", program.toStdString(), problem);
}

Child::~Child() {
    signal(SIGTERM);
    if (!endsWithin(20)) {
        signal(SIGKILL);
        endsWithin(20);
    }
}

void Child::signal(int number) {
    if (id_ > 0)
        kill(id_, number);
}

double Child::peakBytes() const {
    std::ifstream status("/proc/" + std::to_string(id_) + "/status");
    for (std::string word; status >> word;)
        if (double kibibytes = 0; word == "VmHWM:" && status >> kibibytes)
            return kibibytes * 1024;
    return 0;
}

bool Child::endsWithin(int seconds) {
    for (const QDeadlineTimer deadline(1000L * seconds); id_ > 0 && !deadline.hasExpired();) {
        if (int status = 0; waitpid(id_, &status, WNOHANG) == id_) {
            id_ = 0;
            status_ = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
    return id_ == 0;
}

Outcome Child::finish() {
    endsWithin(240);
    return {status_, readBytes(streams_ / "out"), readBytes(streams_ / "errors")};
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
