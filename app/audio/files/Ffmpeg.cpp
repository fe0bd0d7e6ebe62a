#include "app/audio/files/Ffmpeg.h"

#include "app/audio/files/Sniffing.h"
#include "app/presets/core/Unicode.h"
#include "app/system/Machine.h"
#include "app/system/Process.h"

#include <string>
#include <utility>

namespace spectrail {
namespace {

/// Containers that hold their own data. Playlists and scripts (hls, concat, dash) could name other files.
constexpr const char* selfContainedFormats =
    "mov,matroska,avi,asf,aac,ac3,eac3,dts,wv,ape,tta,tak,flac,ogg,wav,w64,aiff,caf,mp3,mpeg,mpegts,flv,amr,mxf,dsf";

/// The end of ffmpeg's last message, without the names of files and decoders that lead up to it.
std::string lastCauseIn(std::string_view messages) {
    const std::size_t colon = messages.rfind(": ");
    const std::string_view cause = withoutOuterSpace(messages.substr(colon == std::string::npos ? 0 : colon + 2));
    return cause.empty() ? "it ended without a message" : std::string(cause);
}

} // namespace

bool hasFfmpeg() {
    return findProgram("ffmpeg").has_value();
}

Decoded decodeWithFfmpeg(const Path& path, const std::function<bool()>& cancelled) {
    // ffmpeg never sees the source's name, which it could read as a protocol or a pattern.
    const File source = File::openToRead(path);
    File decoded = File::nameless(scratchFolder()); // so that a program that is killed leaves no sound behind
    const ProgramResult ffmpeg = runProgram({"ffmpeg",
                                             "-nostdin",
                                             "-v",
                                             "error",
                                             "-protocol_whitelist",
                                             "file",
                                             "-format_whitelist",
                                             selfContainedFormats,
                                             "-i",
                                             pathForChildProcess(source),
                                             "-map",
                                             "0:a:0",
                                             "-c:a",
                                             "pcm_f32le",
                                             "-rf64",
                                             "auto",
                                             "-f",
                                             "wav",
                                             "-y",
                                             pathForChildProcess(decoded)},
                                            cancelled);
    if (ffmpeg.succeeded)
        return {std::move(decoded), !ffmpeg.errorOutput.empty()};
    if (ffmpeg.errorOutput.find("matches no streams") != std::string::npos)
        throw Error(inQuotes(path) + " has no sound track.");
    throw Error(
        inQuotes(path) +
        (isVorbisInWav(source) ? " holds Vorbis that is damaged or in a rare form." : " is damaged or is not audio.") +
        " ffmpeg cannot decode it either: " + lastCauseIn(ffmpeg.errorOutput) + ".");
}

} // namespace spectrail
