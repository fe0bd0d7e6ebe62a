#include "app/audio/metadata/Tags.h"

#include "app/audio/metadata/TagStream.h"
#include "app/presets/core/Unicode.h"

#include <algorithm>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include <attachedpictureframe.h>
#include <commentsframe.h>
#include <fileref.h>
#include <flacfile.h>
#include <id3v1tag.h>
#include <id3v2tag.h>
#include <mp4tag.h>
#include <mpegfile.h>
#include <oggfile.h>
#include <tbytevectorstream.h>
#include <tdebuglistener.h>
#include <textidentificationframe.h>
#include <tpropertymap.h>
#include <xiphcomment.h>

namespace spectrail {
namespace {

using Id3Picture = TagLib::ID3v2::AttachedPictureFrame;
using Id3Comment = TagLib::ID3v2::CommentsFrame;
using Id3OwnText = TagLib::ID3v2::UserTextIdentificationFrame;

TagLib::String toTagText(std::string_view text) {
    return {utf8FromField(text), TagLib::String::UTF8};
}

/// What ID3 calls Latin-1 is in practice Windows-1252, or UTF-8.
template <class Handler>
struct FieldReader : Handler { // NOLINT(*-virtual-class-destructor): TagLib 1 has none to override
    TagLib::String parse(const TagLib::ByteVector& data) const override {
        const TagLib::String text = toTagText(textIn({data.data(), data.size()}));
        return std::is_same_v<Handler, TagLib::ID3v1::StringHandler> ? text.stripWhiteSpace() : text;
    }
};

struct QuietListener : TagLib::DebugListener {
    void printMessage(const TagLib::String& /*message*/) override {}
};

void prepareTagLib() {
    static const struct Hooks {
        Hooks() {
            TagLib::ID3v1::Tag::setStringHandler(&id3v1);
            TagLib::ID3v2::Tag::setLatin1StringHandler(&id3v2);
            TagLib::setDebugListener(&listener);
        }
        FieldReader<TagLib::ID3v1::StringHandler> id3v1;
        FieldReader<TagLib::ID3v2::Latin1StringHandler> id3v2;
        mutable QuietListener listener;
    } hooks;
}

TagLib::ByteVector toTagBytes(const std::string& bytes) {
    return {bytes.data(), static_cast<unsigned>(bytes.size())};
}

TagLib::PropertyMap toProperties(const Metadata& metadata) {
    TagLib::PropertyMap properties;
    for (const auto& [key, values] : metadata.tags)
        for (const std::string& value : values)
            properties[toTagText(key)].append(toTagText(value));
    return properties;
}

void noteRefused(const TagLib::PropertyMap& refused, std::set<std::string>& leftOut) {
    for (const auto& property : refused)
        leftOut.insert(tagName(property.first.to8Bit(true)));
}

void readProperties(const TagLib::PropertyMap& properties, Metadata& metadata) {
    for (const auto& [key, values] : properties) {
        std::vector<std::string> texts;
        for (const TagLib::String& value : values)
            if (!value.isEmpty())
                texts.push_back(value.to8Bit(true));
        if (!texts.empty())
            metadata.tags[key.to8Bit(true)] = std::move(texts);
    }
    for (const TagLib::String& id : properties.unsupportedData())
        if (!id.startsWith("APIC") && !id.startsWith("UFID") && // the input's unique id
            id != "UNKNOWN/TDAT" && id != "UNKNOWN/TIME")       // these have joined the date
            metadata.leftOut.insert(tagName(id.to8Bit(true)));
}

template <class Picture>
void addPicture(const Picture& picture, const TagLib::ByteVector& bytes, Metadata& metadata) {
    metadata.pictures.push_back({picture.type(), picture.mimeType().to8Bit(true), picture.description().to8Bit(true),
                                 std::string(bytes.data(), bytes.size())});
}

void readXiphPictures(TagLib::File& file, Metadata& metadata) {
    TagLib::List<TagLib::FLAC::Picture*> pictures;
    if (auto* flac = dynamic_cast<TagLib::FLAC::File*>(&file))
        pictures = flac->pictureList();
    else if (auto* comment = dynamic_cast<TagLib::Ogg::XiphComment*>(file.tag()))
        pictures = comment->pictureList();
    for (const TagLib::FLAC::Picture* picture : std::as_const(pictures))
        addPicture(*picture, picture->data(), metadata);
}

/// What TagLib's properties lack.
void readId3Details(const TagLib::ID3v2::Tag& tag, Metadata& metadata) {
    for (const TagLib::ID3v2::Frame* frame : tag.frameList())
        if (const auto* picture = dynamic_cast<const Id3Picture*>(frame))
            addPicture(*picture, picture->picture(), metadata);
        else if (const auto* text = dynamic_cast<const Id3OwnText*>(frame))
            metadata.id3Spellings[text->description().upper().to8Bit(true)] = text->description().to8Bit(true);
        else if (const auto* comment = dynamic_cast<const Id3Comment*>(frame);
                 comment != nullptr && comment->description().isEmpty())
            metadata.id3Language.assign(comment->language().data(), comment->language().size());
}

void restoreId3Details(const TagLib::ID3v2::Tag& tag, const Metadata& metadata) {
    for (TagLib::ID3v2::Frame* frame : tag.frameList())
        if (auto* text = dynamic_cast<Id3OwnText*>(frame)) {
            if (const auto spelling = metadata.id3Spellings.find(text->description().to8Bit(true));
                spelling != metadata.id3Spellings.end())
                text->setDescription(toTagText(spelling->second));
        } else if (auto* comment = dynamic_cast<Id3Comment*>(frame);
                   comment != nullptr && !metadata.id3Language.empty()) {
            comment->setLanguage(toTagBytes(metadata.id3Language));
        }
}

/// Returns whether TagLib could read it.
bool readStream(TagLib::IOStream& stream, Metadata& metadata) {
    prepareTagLib();
    const TagLib::FileRef opened(&stream, false);
    if (opened.isNull())
        return false;
    readProperties(opened.file()->properties(), metadata);
    readXiphPictures(*opened.file(), metadata);
    if (auto* mpeg = dynamic_cast<TagLib::MPEG::File*>(opened.file()); mpeg != nullptr && mpeg->hasID3v2Tag())
        readId3Details(*mpeg->ID3v2Tag(), metadata);
    if (auto* ogg = dynamic_cast<TagLib::Ogg::File*>(opened.file())) {
        const TagLib::ByteVector packet = ogg->packet(1);
        const std::size_t magicBytes = std::min(packet.startsWith("OpusTags") ? 8U : 7U, packet.size());
        readMisencodedComments(std::string_view(packet.data(), packet.size()).substr(magicBytes), metadata);
    }
    return true;
}

/// FLAC::File and XiphComment take pictures alike, and own them.
template <class Owner>
void addXiphPictures(Owner& owner, const Metadata& metadata) {
    for (const Metadata::Picture& picture : metadata.pictures) {
        auto block = std::make_unique<TagLib::FLAC::Picture>();
        block->setType(static_cast<TagLib::FLAC::Picture::Type>(picture.role));
        block->setMimeType(toTagText(picture.mimeType));
        block->setDescription(toTagText(picture.description));
        block->setData(toTagBytes(picture.bytes));
        owner.addPicture(block.release());
    }
}

void addId3Pictures(TagLib::ID3v2::Tag& tag, const Metadata& metadata) {
    for (const Metadata::Picture& picture : metadata.pictures) {
        auto frame = std::make_unique<Id3Picture>();
        frame->setTextEncoding(TagLib::String::UTF8);
        frame->setType(static_cast<Id3Picture::Type>(picture.role));
        frame->setMimeType(toTagText(picture.mimeType));
        frame->setDescription(toTagText(picture.description));
        frame->setPicture(toTagBytes(picture.bytes));
        tag.addFrame(frame.release());
    }
}

/// A name for TagStream. TagLib's search of the contents takes some FLAC and Ogg files for MP3.
const char* nameByContents(const File& file) {
    const std::string head = file.bytesAt(0, 36);
    if (head.starts_with("fLaC"))
        return "a.flac";

    if (head.starts_with("OggS") && head.find("vorbis") != std::string::npos)
        return "a.ogg";
    if (head.starts_with("OggS") && head.ends_with("OpusHead"))
        return "a.opus";
    return "";
}

class Id3Stream : public TagLib::ByteVectorStream {
public:
    using ByteVectorStream::ByteVectorStream;
    TagLib::FileName name() const override { return "a.mp3"; }
};

} // namespace

void readTags(const File& file, Metadata& metadata) {
    TagStream stream(file, nameByContents(file));
    const bool expected = *stream.name() != 0 || file.bytesAt(0, 3) == "ID3";
    if ((!readStream(stream, metadata) && expected) || stream.metOversized())
        metadata.damaged = true;
    if (std::string tag = leadingId3Tag(file); relabelMisencodedFrames(tag)) {
        Metadata found;
        readId3Tag(tag, found);
        found.tags.merge(metadata.tags);
        metadata.tags = std::move(found.tags);
    }
    readMisencodedAtoms(file, metadata);
}

void readId3Tag(std::string bytes, Metadata& metadata) {
    relabelMisencodedFrames(bytes);
    Id3Stream stream(toTagBytes(bytes));
    Metadata found;
    if (!bytes.starts_with("ID3") || !readStream(stream, found))
        metadata.damaged = true;
    for (auto& [key, values] : found.tags) {
        metadata.id3Keys.insert(key);
        metadata.tags[key] = std::move(values);
    }
    metadata.pictures.insert(metadata.pictures.end(), found.pictures.begin(), found.pictures.end());
    metadata.leftOut.merge(found.leftOut);
    metadata.id3Spellings.merge(found.id3Spellings);
    metadata.id3Language = found.id3Language;
}

std::string mp4TagKey(const std::string& atom) {
    TagLib::MP4::Tag tag;
    tag.setItem(TagLib::String(atom, TagLib::String::Latin1), TagLib::StringList("text"));
    const TagLib::PropertyMap properties = tag.properties();
    return properties.isEmpty() ? "" : properties.begin()->first.to8Bit(true);
}

std::string id3Tag(const Metadata& metadata, std::set<std::string>& leftOut) {
    if (metadata.tags.empty() && metadata.pictures.empty())
        return {};
    prepareTagLib();
    TagLib::ID3v2::Tag tag;
    noteRefused(tag.setProperties(toProperties(metadata)), leftOut);
    restoreId3Details(tag, metadata);
    addId3Pictures(tag, metadata);
    const TagLib::ByteVector bytes = tag.render();
    return {bytes.data(), bytes.size()};
}

int addTags(const File& file, const Metadata& metadata, std::set<std::string>& leftOut) {
    prepareTagLib();
    TagStream stream(file, nameByContents(file));
    const TagLib::FileRef opened(&stream, false);
    if (opened.isNull()) {
        leftOut.insert("tags");
        return 0;
    }
    noteRefused(opened.file()->setProperties(toProperties(metadata)), leftOut);
    if (auto* flac = dynamic_cast<TagLib::FLAC::File*>(opened.file()))
        addXiphPictures(*flac, metadata);
    else if (auto* comment = dynamic_cast<TagLib::Ogg::XiphComment*>(opened.tag()))
        addXiphPictures(*comment, metadata);

    if (!opened.file()->save())
        leftOut.insert("tags");
    return stream.writeError();
}

} // namespace spectrail
