#include "app/presets/FdverbImport.h"
#include "app/presets/FdverbSettings.h"
#include "app/presets/TextDecoding.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <QXmlStreamReader>
#include <QtEndian>

namespace spectrail {
namespace {

/// The plug-in stores every value as a float, so a count can read 17.999999.
double wholeValue(const std::string& text, double min, double max) {
    return std::round(parseValue({.key = "the value", .min = min, .max = max}, text));
}

std::string rounded(const std::string& text) {
    return formatExact(wholeValue(text, -1e9, 1e9));
}

auto either(const char* zero, const char* one) {
    return [=](const std::string& text) { return std::string(wholeValue(text, 0, 1) == 0 ? zero : one); };
}

bool isNamed(QStringView name, QStringView wanted) {
    return name.compare(wanted, Qt::CaseInsensitive) == 0;
}

std::string attributeOf(const QXmlStreamReader& reader, QStringView name) {
    const QXmlStreamAttributes attributes = reader.attributes();
    for (const QXmlStreamAttribute& attribute : attributes)
        if (isNamed(attribute.name(), name))
            return attribute.value().toString().toStdString();
    return {};
}

/// Bounds-checked access to a binary file.
QByteArray bytesAt(const QByteArray& bytes, qint64 offset, qint64 count) {
    if (offset < 0 || count < 0 || offset > bytes.size() || count > bytes.size() - offset)
        throw Error("This VST3 preset is cut short or damaged. Export it again from the host.");
    return bytes.mid(offset, count);
}

template <class Integer>
Integer integerAt(const QByteArray& bytes, qint64 offset) {
    return qFromLittleEndian<Integer>(bytesAt(bytes, offset, sizeof(Integer)).constData());
}

} // namespace

LoadedPreset importFdverbXml(const QString& text) {
    QXmlStreamReader reader(text);
    FdverbSettings settings;
    std::string name;
    for (int depth = 0; !reader.atEnd();) {
        reader.readNext();
        if (reader.isDTD() && !reader.entityDeclarations().isEmpty())
            throw Error("It declares XML entities, and presets may have none.");
        if (reader.isEndElement())
            --depth;
        if (!reader.isStartElement())
            continue;
        if (++depth > maxPresetNesting)
            throw Error("It nests deeper than the limit of " + std::to_string(maxPresetNesting) + " levels.");
        if (isNamed(reader.name(), u"Parameters"))
            name = attributeOf(reader, u"presetName");
        else if (isNamed(reader.name(), u"PARAM"))
            settings.emplace_back(attributeOf(reader, u"id"), attributeOf(reader, u"value"));
    }
    if (reader.hasError())
        throw Error("Line " + std::to_string(reader.lineNumber()) +
                    " is not valid XML: " + reader.errorString().toStdString());

    const std::vector<FdverbKey> keys{
        {"FFTSIZE", "size",
         [](const std::string& index) { return formatExact(32 * std::exp2(wholeValue(index, 0, 17))); }},
        {"ENVMODE", "mode", either("exponential", "arithmetic")},
        {"DECAY", "decay"},
        {"TILT", "tilt"},
        {"COLOR", "color"},
        {"SHIFT", "shift", rounded},
        {"DRIFT", "drift", rounded},
        {"FREEZE", "freeze", either("off", "on")},
        {"FREEZEINPUT", "gate", either("open", "closed")},
        {"LOWCUT", "low-cut"},
        {"HIGHCUT", "high-cut"},
        {"WIDTH", "width"},
        {"LINK", "link", either("off", "on")},
        {"ERTAPS", "echoes", rounded},
        {"PREDELAY", "pre-delay"},
        {"TAILDELAY", "tail-delay", [](const std::string& ms) { return ms == "0" || ms == "0.0" ? "1" : ms; }},
        {"ERLEVEL", "er-level"},
        {"TAIL", "tail-level"},
        {"DRY", "dry-level"},
    };
    LoadedPreset loaded = presetFromFdverb(settings, keys);
    loaded.preset.name = name;
    return loaded;
}

LoadedPreset importVstPreset(const QByteArray& bytes) {
    constexpr qint64 listOffsetAt = 40; // after the magic, a version and a class id
    constexpr qint64 entryBytes = 20;   // an id, an offset and a size
    const QByteArray list = [&] {
        const auto at = integerAt<qint64>(bytes, listOffsetAt);
        return bytesAt(bytes, at, at < 0 ? 0 : bytes.size() - at);
    }();
    for (qint64 entry = 0; entry < integerAt<qint32>(list, 4); ++entry) {
        const qint64 at = 8 + entry * entryBytes;
        if (bytesAt(list, at, 4) != "Comp")
            continue;
        const QByteArray chunk = bytesAt(bytes, integerAt<qint64>(list, at + 4), integerAt<qint64>(list, at + 12));
        if (chunk.startsWith("VC2!"))
            return importFdverbXml(decodeText(bytesAt(chunk, 8, integerAt<qint32>(chunk, 4))));
    }
    throw Error("This VST3 preset is not one of FDverb's.");
}

} // namespace spectrail
