#include "app/audio/metadata/Tags.h"

#include "app/audio/metadata/TagStream.h"

#include <QString>

#include <memory>
#include <utility>
#include <vector>

#include <aifffile.h>
#include <attachedpictureframe.h>
#include <fileref.h>
#include <flacfile.h>
#include <id3v2tag.h>
#include <mpegfile.h>
#include <tbytevectorstream.h>
#include <tpropertymap.h>
#include <xiphcomment.h>

namespace spectrail {
namespace {

using Id3Picture = TagLib::ID3v2::AttachedPictureFrame;

/// Text that is not UTF-8 is taken for Latin-1.
TagLib::String toTagText(const std::string& text) {
    const bool utf8 = QString::fromStdString(text).toStdString() == text;
    return {text, utf8 ? TagLib::String::UTF8 : TagLib::String::Latin1};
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
        if (!id.startsWith("APIC"))
            metadata.leftOut.insert(tagName(id.to8Bit(true)));
}

template <class Picture>
void addPicture(const Picture& picture, const TagLib::ByteVector& bytes, Metadata& metadata) {
    metadata.pictures.push_back({picture.type(), picture.mimeType().to8Bit(true), picture.description().to8Bit(true),
                                 std::string(bytes.data(), bytes.size())});
}

void readPictures(TagLib::File& file, Metadata& metadata) {
    TagLib::List<TagLib::FLAC::Picture*> pictures;
    if (auto* flac = dynamic_cast<TagLib::FLAC::File*>(&file))
        pictures = flac->pictureList();
    else if (auto* comment = dynamic_cast<TagLib::Ogg::XiphComment*>(file.tag()))
        pictures = comment->pictureList();
    for (const TagLib::FLAC::Picture* picture : std::as_const(pictures))
        addPicture(*picture, picture->data(), metadata);
    if (auto* mpeg = dynamic_cast<TagLib::MPEG::File*>(&file); mpeg != nullptr && mpeg->hasID3v2Tag())
        for (const TagLib::ID3v2::Frame* frame : mpeg->ID3v2Tag()->frameList("APIC"))
            if (const auto* picture = dynamic_cast<const Id3Picture*>(frame))
                addPicture(*picture, picture->picture(), metadata);
}

/// Returns whether TagLib could read it.
bool readStream(TagLib::IOStream& stream, Metadata& metadata) {
    const TagLib::FileRef opened(&stream, false);
    if (opened.isNull())
        return false;
    readProperties(opened.file()->properties(), metadata);
    readPictures(*opened.file(), metadata);
    return true;
}

/// FLAC::File and XiphComment take pictures alike, and own them.
template <class Holder>
void addXiphPictures(Holder& holder, const Metadata& metadata) {
    for (const Metadata::Picture& picture : metadata.pictures) {
        auto block = std::make_unique<TagLib::FLAC::Picture>();
        block->setType(static_cast<TagLib::FLAC::Picture::Type>(picture.role));
        block->setMimeType(toTagText(picture.mimeType));
        block->setDescription(toTagText(picture.description));
        block->setData(toTagBytes(picture.bytes));
        holder.addPicture(block.release());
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
    if (head.starts_with("FORM"))
        return "a.aiff";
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
}

void readId3Tag(const std::string& bytes, Metadata& metadata) {
    Id3Stream stream(toTagBytes(bytes));
    if (!bytes.starts_with("ID3") || !readStream(stream, metadata))
        metadata.damaged = true;
}

std::string id3Tag(const Metadata& metadata, std::set<std::string>& leftOut) {
    if (metadata.tags.empty() && metadata.pictures.empty())
        return {};
    TagLib::ID3v2::Tag tag;
    noteRefused(tag.setProperties(toProperties(metadata)), leftOut);
    addId3Pictures(tag, metadata);
    const TagLib::ByteVector bytes = tag.render();
    return {bytes.data(), bytes.size()};
}

int addTags(const File& file, const Metadata& metadata, std::set<std::string>& leftOut) {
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
    else if (auto* aiff = dynamic_cast<TagLib::RIFF::AIFF::File*>(opened.file()))
        addId3Pictures(*aiff->tag(), metadata);
    if (!opened.file()->save())
        leftOut.insert("tags");
    return stream.writeError();
}

} // namespace spectrail
