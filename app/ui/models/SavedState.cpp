#include "app/ui/models/SavedState.h"

#include "app/audio/project/ProjectFile.h"
#include "app/presets/core/PresetFormat.h"
#include "app/presets/core/PresetStorage.h"
#include "app/presets/core/SequenceFormat.h"
#include "app/presets/core/Unicode.h"

#include <QByteArray>
#include <QJsonDocument>
#include <QJsonValue>
#include <QMetaMethod>
#include <QMetaObject>
#include <QMetaProperty>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <system_error>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail::ui {
namespace {

QJsonObject qtJsonOf(const Json& object) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(compactText(object))).object();
}

Document::State decksFrom(const Json& json, std::vector<std::string>& warnings) {
    Document::State state{.deck = json.value("deck", 0) == 1 ? 1 : 0,
                          .lengthSeconds = std::max(json.value("length", 0.0), 0.0)};
    if (!json.contains("decks") || json.at("decks").size() != 2)
        throw Error("It does not hold two decks.");
    for (const int deck : {0, 1}) {
        const Json& stored = json.at("decks").at(deck);
        LoadedPreset loaded = decodePreset(stored.at("preset"));
        state.sequences[deck] = SharedSequence(decodeSequence(stored, loaded.preset));
        state.presets[deck] = std::move(loaded.preset);
        warnings.insert(warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
        state.selectedVoices[deck] = stored.value("voice", 0);
        state.linked[deck] = stored.value("linked", false);
    }
    return state;
}

std::string stateTextOf(const Document::State& state, const QJsonObject& settings) {
    Json json{{"format", "spectrail-state"},
              {"version", SavedState::formatVersion},
              {"deck", state.deck},
              {"length", state.lengthSeconds},
              {"settings", Json::parse(QJsonDocument(settings).toJson().toStdString())}};
    for (const int deck : {0, 1}) {
        Json& stored = json["decks"][deck] = {{"voice", state.selectedVoices[deck]}, {"linked", state.linked[deck]}};
        stored["preset"] = encodePreset(state.presets[deck]);
        encodeSequence(*state.sequences[deck], state.presets[deck], stored);
    }
    return indentedText(json);
}

QJsonValue jsonOf(const SavedState::Setting& setting) {
    return QJsonValue::fromVariant(setting.object->property(setting.property));
}

} // namespace

SavedState::SavedState(Path file, Document& document, std::vector<Setting> settings, Notices& notices)
    : file_(std::move(file)), lock_(toQString(file_.string() + ".lock")), document_(document),
      settings_(std::move(settings)), notices_(notices), background_(notices) {
    timer_.setSingleShot(true);
    timer_.setInterval(1500);
    connect(&timer_, &QTimer::timeout, this, [this] { isWriting_ ? timer_.start() : save(); });
}

SavedState::~SavedState() {
    if (timer_.isActive())
        save();
}

bool SavedState::restore() {
    bool restored = false;
    try {
        if (std::error_code ignored; std::filesystem::exists(file_, ignored)) {
            const Json json = parseJson(utf8FromBytes(readUpTo(file_, maxProjectBytes)));
            const double version = json.value("version", 0.0);
            mayWrite_ = version <= formatVersion;
            if (mayWrite_)
                apply(json);
            else
                notices_.post(
                    Notice::Level::Warning,
                    inQuotes(file_) +
                        " is from a newer Spectrail. It is left as it is, so this one will not remember its settings.");
            restored = mayWrite_;
            if (version < formatVersion)
                scheduleSave();
        }
    } catch (const Error& error) {
        setAside(error.what());
    } catch (const Json::exception&) {
        setAside("A value is missing, or has the wrong type.");
    }

    mayWrite_ = mayWrite_ && claimFile();

    connect(&document_, &Document::changed, this, &SavedState::scheduleSave);
    const QMetaMethod slot = staticMetaObject.method(staticMetaObject.indexOfSlot("scheduleSave()"));
    for (const Setting& setting : settings_) {
        const QMetaObject& type = *setting.object->metaObject();
        connect(setting.object, type.property(type.indexOfProperty(setting.property)).notifySignal(), this, slot,
                Qt::UniqueConnection);
    }
    return restored;
}

bool SavedState::claimFile() {
    std::error_code ignored; // a folder that cannot be made is reported when saving
    std::filesystem::create_directories(file_.parent_path(), ignored);
    lock_.setStaleLockTime(0); // only the death of its owner frees it
    // What the file says of its owner does not outlast a power cut. Removing it fails while a process really holds it.
    if (lock_.tryLock(0) || (lock_.removeStaleLockFile() && lock_.tryLock(0)) ||
        lock_.error() != QLockFile::LockFailedError)
        return true;
    notices_.post(Notice::Level::Warning, "Another Spectrail window is open, and that is the one that will be "
                                          "remembered. Save the presets that you want to keep from this one. A project "
                                          "that is not saved is kept under Recent projects.");
    return false;
}

/// Checks everything before it changes anything.
void SavedState::apply(const Json& json) {
    if (json.value("format", "") != "spectrail-state")
        throw Error("It is not a settings file.");
    std::vector<std::string> warnings;
    Document::State decks = decksFrom(json, warnings);
    const QJsonObject values = qtJsonOf(json.value("settings", Json::object()));
    for (const Setting& setting : settings_)
        if (values.contains(setting.key) && values[setting.key].type() != jsonOf(setting).type())
            throw Error("The value of \"" + std::string(setting.key) + "\" has the wrong type.");

    document_.reset(std::move(decks));
    restored_ = values;
    notices_.warn(warnings);
    for (const Setting& setting : settings_)
        if (values.contains(setting.key))
            setting.object->setProperty(setting.property, values[setting.key].toVariant());
}

void SavedState::setAside(const std::string& cause) {
    const Path aside = unusedPath(file_.parent_path(), file_.stem().string() + "-damaged", ".json");
    std::error_code problem;
    std::filesystem::rename(file_, aside, problem);
    mayWrite_ = !problem;
    notices_.post(Notice::Level::Warning, "The settings could not be read, so Spectrail starts afresh. " + cause +
                                              " They are kept in " + inQuotes(problem ? file_ : aside) + ".");
}

void SavedState::scheduleSave() {
    if (!timer_.isActive())
        timer_.start();
}

void SavedState::save() {
    if (!mayWrite_)
        return;
    document_.awaitCaptures();
    QJsonObject values = restored_;
    for (const Setting& setting : settings_)
        values[setting.key] = jsonOf(setting);
    isWriting_ = true;
    background_.run(std::bind_front(&SavedState::write, this, document_.stateWithoutPreview(), values),
                    [this] { isWriting_ = false; });
}

Background::Finish SavedState::write(const Document::State& state, const QJsonObject& values) {
    if (std::string text = stateTextOf(state, values); text != saved_) {
        makeFolder(file_.parent_path());
        writeAtomically(file_, text, true);
        saved_ = std::move(text);
    }
    return {};
}

} // namespace spectrail::ui
