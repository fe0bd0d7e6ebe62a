#include "app/ui/models/CloudMaker.h"

#include "app/ui/models/BriefText.h"
#include <QStringList>
#include <QVariant>
#include <QVariantMap>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::ui {
namespace {

struct NamedChord {
    const char* name;
    std::vector<double> semitones;
};

const std::vector<NamedChord>& namedChords() {
    static const std::vector<NamedChord> all{
        {"One pitch", {0}},         {"Octaves", {0, 12, -12}},  {"Fifths", {0, 7, 12, -12}},
        {"Major", {0, 4, 7, 12}},   {"Minor", {0, 3, 7, 12}},   {"Suspended", {0, 5, 7, 12}},
        {"Major 7", {0, 4, 7, 11}}, {"Minor 7", {0, 3, 7, 10}}, {"Pentatonic", {0, 2, 4, 7, 9}}};
    return all;
}

} // namespace

CloudMaker::CloudMaker(Document& document, Reverb& reverb, const VoiceTable& meters, Notices& notices)
    : document_(document), reverb_(reverb), meters_(meters),
      copies_({.key = "voices",
               .label = "Voices",
               .kind = Parameter::Kind::Whole,
               .min = 2,
               .max = maxVoices,
               .taper = Parameter::Taper::Logarithmic,
               .help = "How many voices each selected one becomes. Together they are as loud as it was."},
              24),
      pitch_({.key = "pitch spread",
              .label = "Pitch",
              .max = 24,
              .unit = "st",
              .taper = Parameter::Taper::Cubic,
              .help = "How far the pitches spread each way, around each note of the chord."},
             0.2, "±"),
      pan_({.key = "pan spread", .label = "Pan", .help = "How far the voices spread to the left and the right."}, 1,
           "±"),
      decay_({.key = "decay spread",
              .label = "Decay",
              .min = 1,
              .max = 8,
              .taper = Parameter::Taper::Logarithmic,
              .help = "The longest decay is this many times the present one, and the shortest as many times shorter."},
             2, "×"),
      onset_({.key = "onset spread",
              .label = "Onset",
              .max = 4000,
              .unit = "ms",
              .taper = Parameter::Taper::Cubic,
              .help = "How much later than the first the last tails come in."},
             0) {
    connect(&document, &Document::previewEnded, this, [this] {
        originals_.clear();
        captures_.clear();
    });
    for (SettingControl* knob : {&copies_, &pitch_, &pan_, &decay_, &onset_}) {
        knobs_ << QVariant::fromValue(knob);
        connect(knob, &SettingControl::edited, this, &CloudMaker::update);
        connect(knob, &SettingControl::refused, &notices, &Notices::showFailure);
    }
}

void CloudMaker::setChord(int chord) {
    chord_ = std::clamp(chord, 0, static_cast<int>(namedChords().size()) - 1);
    update();
}

QVariantList CloudMaker::chords() {
    QVariantList options;
    for (const NamedChord& chord : namedChords())
        options << QVariantMap{{"value", options.size()}, {"label", chord.name}};
    return options;
}

void CloudMaker::begin() {
    document_.dropPreview();
    originals_ = document_.selection();
    copyIds_.clear();
    if (!model_)
        model_ = reverb_.measureLoad(document_.sampleRate());
    // A voice that is silent has yet to gather its sound, and its copies can gather it too.
    setClosesGate(std::ranges::any_of(frozenAndOpen(), [this](int voice) { return meters_.showsSound(voice); }));
}

void CloudMaker::setClosesGate(bool closes) {
    captures_.clear();
    for (const int voice : closes ? frozenAndOpen() : std::vector<int>())
        captures_[voice] = document_.pendingSound();
    update();
}

std::vector<int> CloudMaker::frozenAndOpen() const {
    const Preset& preset = document_.stateWithoutPreview().presets[document_.deck()];
    std::vector<int> voices = originals_;
    std::erase_if(voices, [&](int voice) { return !preset.voices[voice].isFrozenAndOpen(); });
    return voices;
}

void CloudMaker::make() {
    if (originals_.empty())
        return;
    preview(possibleCopies());
    document_.keepPreview();
}

Cloud CloudMaker::build(Preset& preset, int copies) const {
    for (const auto& [voice, sound] : captures_) {
        preset.voices[voice].gate = Gate::Closed;
        preset.voices[voice].held = sound;
    }
    Cloud cloud = makeCloud(preset, originals_, copies);
    shapeCloud(preset, cloud,
               {.chordSemitones = namedChords()[chord_].semitones,
                .pitchSemitones = pitch_.value(),
                .pan = pan_.value(),
                .decayFactor = decay_.value(),
                .onsetMs = onset_.value()});
    return cloud;
}

/// The number that is asked for, as far as a preset has room for it.
int CloudMaker::possibleCopies() const {
    const std::size_t room = maxVoices - document_.stateWithoutPreview().presets[document_.deck()].voices.size();
    return std::min(static_cast<int>(copies_.value()), static_cast<int>(1 + room / originals_.size()));
}

int CloudMaker::playableCopies(int wanted) const {
    const Document::State& state = document_.stateWithoutPreview();
    const auto plays = [&](int copies) {
        Scene scene{.decks = {state.presets[0], state.presets[1]}};
        build(*scene.decks[state.deck], copies);
        return model_->load(scene, document_.sampleRate()) <= usableLoad;
    };
    if (plays(wanted))
        return wanted;
    std::vector<int> counts(wanted - 1);
    std::iota(counts.begin(), counts.end(), 2);
    return 1 + static_cast<int>(std::ranges::partition_point(counts, plays) - counts.begin());
}

void CloudMaker::update() {
    if (originals_.empty())
        return;
    const Preset& original = document_.stateWithoutPreview().presets[document_.deck()];
    const int copies = possibleCopies();
    Preset whole = original;
    const Cloud cloud = build(whole, copies);
    summary_ = (originals_.size() == 1 ? toQString("\"" + voiceLabel(original, originals_[0]) + "\" becomes ")
                                       : voicesText(originals_.size()) + " become ") +
               voicesText(cloud.voices().size()) + ".";

    QStringList warnings = toQStringList(cloud.warnings);
    if (copies < copies_.value())
        warnings << "A preset holds at most " + voicesText(maxVoices) + ".";
    for (const auto& [control, alternative] : {std::pair{Control::Pitch, " A lane of Pitch offset keeps it."},
                                               {Control::Decay, " A lane of Decay scale keeps it."},
                                               {Control::Pan, ""}})
        if (curveFor(document_.stateWithoutPreview().sequences[document_.deck()]->curves, control,
                     original.voices[originals_[0]].id) != nullptr)
            warnings << toQString(parameterOf(control).label) + " follows a lane, so its spread is not heard." +
                            alternative;
    const int playable = playableCopies(copies);
    const bool mayUseGpu = reverb_.status().mayUseGpu;
    if (playable < copies) {
        const QString most = voicesText(playable * originals_.size());
        const QString offline = document_.isHosted() ? "A bounce" : "Export";
        warnings << (mayUseGpu ? "The CPU can play about " + most + " like these live, so this cloud needs the GPU."
                               : "This machine cannot play so many live. It can play about " + most +
                                     " like these, which is what you hear now. " + offline +
                                     " still works, with all of them.");
    }
    warning_ = warnings.join(' ');
    preview(mayUseGpu ? copies : playable);
    emit changed();
}

void CloudMaker::preview(int copies) {
    document_.preview("Make a cloud", [&](Document::State& state) {
        const Cloud cloud = build(state.preset(), copies);
        for (const std::vector<int>& family : cloud.families)
            for (int number = 1; number < std::ssize(family); ++number) {
                VoiceId& id = state.preset().voices[family[number]].id;
                id = copyIds_.try_emplace({state.preset().voices[family[0]].id, number}, id).first->second;
            }
        state.editSequence([&](Sequence& sequence) { shareCurves(state.preset(), cloud, sequence.curves); });
        state.selected() = cloud.families.at(std::ranges::find(originals_, state.selected()) - originals_.begin())[0];
        state.setSelection(cloud.voices());
    });
}

} // namespace spectrail::ui
