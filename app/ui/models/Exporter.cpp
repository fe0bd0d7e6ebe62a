#include "app/ui/models/Exporter.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <optional>

namespace spectrail::ui {
namespace {

struct ExportFormat {
    const char* name;
    const char* extension;
    std::optional<Encoding> encoding = {};
};

/// The settings store an index into this, so add only at the end.
constexpr std::array exportFormats{ExportFormat{"WAV, 32-bit float", ".wav", Encoding::Float},
                                   ExportFormat{"WAV, 24-bit", ".wav", Encoding::Pcm24},
                                   ExportFormat{"WAV, 16-bit", ".wav", Encoding::Pcm16},
                                   ExportFormat{"FLAC, 24-bit", ".flac", Encoding::Pcm24},
                                   ExportFormat{"Ogg Vorbis", ".ogg"},
                                   ExportFormat{"MP3", ".mp3"}};

constexpr double normalizedDbfs = -1;

const ExportFormat& exportFormatAt(int index) {
    return exportFormats[std::clamp<std::size_t>(index, 0, exportFormats.size() - 1)];
}

} // namespace

Exporter::Exporter(Document& document, Transport& transport, const Speed& speed, Takes& takes, Notices& notices)
    : RenderTask(notices), document_(document), transport_(transport), speed_(speed), takes_(takes), notices_(notices) {
    connect(this, &RenderTask::finished, this, &Exporter::forgetChoices);
    connect(this, &RenderTask::finished, &takes, &Takes::refresh);
}

QStringList Exporter::formats() {
    return toQStringList(exportFormats, &ExportFormat::name);
}

std::optional<RenderJob> Exporter::chosenJob() const {
    document_.awaitCaptures();
    RenderJob job{.preset = document_.preset(),
                  .normalizeDbfs = normalize_ ? std::optional(normalizedDbfs) : std::nullopt,
                  .encoding = exportFormatAt(format_).encoding,
                  .trimsSwell = true,
                  .stretch = speed_.stretch(),
                  .stillAtSeconds = transport_.position()};
    const auto readLength = [&] {
        if (speed_.isStill())
            job.stillSeconds = parseValue({.key = "The length", .min = 0.1, .max = Stretch::mostSeconds, .unit = "s"},
                                          stillLength_.toStdString());
    };
    return notices_.attempt(readLength, "length") ? std::optional(job) : std::nullopt;
}

std::string Exporter::extension() const {
    return exportFormatAt(format_).extension;
}

QString Exporter::suggestedName() const {
    return toQString(Path(transport_.file().toStdString()).stem().string() + " - " + document_.preset().name);
}

void Exporter::start(const QString& name) {
    const std::optional<RenderJob> chosen = isBusy() ? std::nullopt : chosenJob();
    if (!chosen)
        return;
    RenderJob job = *chosen;
    job.input = transport_.file().toStdString();
    job.channels = transport_.channelChoice();
    job.region = regionOnly_ && !speed_.isStill() ? transport_.region() : std::nullopt;
    job.reverse = reverse_;
    job.layout = layout_.toStdString();
    job.output = unusedPath(takes_.folder(), safeFileStem(name.toStdString()), extension());
    if (stems_)
        job.stemFolder = unusedPath(takes_.folder(), job.output.stem().string() + " stems", "");

    const auto work = [this, job]() -> Background::Finish {
        makeFolder(job.output.parent_path());
        Compute compute({.isCancelled = [this] { return cancelled_.load(); }});
        const RenderResult result = render(job, compute, [this](double share) {
            progress_ = share;
            return !cancelled_;
        });
        return [this, job, result] {
            notices_.warn(result.warnings);
            notices_.warn(leftOutWarnings(result.leftOut));
            if (!result.cancelled)
                notices_.post(Notice::Level::Information,
                              "Exported " + formatFixed(result.seconds, 1) + " s, tail included, as " +
                                  inQuotes(job.output.filename()) + (job.stemFolder ? ", with stems." : ".") +
                                  " Find it under Takes.");
        };
    };
    run(work);
}

void Exporter::forgetChoices() {
    if (isBusy())
        return;
    reverse_ = false;
    layout_ = "stereo";
    emit settingsChanged();
}

} // namespace spectrail::ui
