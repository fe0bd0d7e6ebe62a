#pragma once

// What the programs need to know of the machine and the user's account.

#include "app/system/Files.h"

#include <cstdint>
#include <string>
#include <vector>

namespace spectrail {

/// The main memory that can be taken without swapping, within the limits of this process and its container.
std::uint64_t availableMemoryBytes();

/// Makes malloc use mmap for large buffers. A program that runs for hours needs this: left to itself, glibc comes to
/// serve large buffers from its heaps, where a day of changing voices fragments them.
void keepLargeBuffersOffTheHeap();

/// Only a program may call this, and not the plug-in. Decoders and audio libraries print complaints by themselves,
/// where they mean nothing to the user or would spoil a pipe. This sends C's stdout and stderr nowhere; std::cout and
/// std::cerr stay.
void silenceLibraries();

/// Raises the limit of open files as far as allowed. Its usual value of 1,024 is there only for `select`.
void allowManyOpenFiles();
std::uint64_t openFileLimit();

/// The folder of the running program.
Path programFolder();

/// The folder of the file that holds this code: the program, or in a host the plug-in.
Path binaryFolder();

/// These follow the XDG variables. They may not exist yet.
Path userPresetFolder();
Path unsavedProjectFolder();
Path fetchedCudaFolder();
Path settingsFolder();
Path cacheFolder();
Path defaultTakeFolder();

/// TMPDIR, or else /tmp.
Path temporaryFolder();

/// The folder for temporary audio. It is the cache folder if that can be written, since /tmp may be in memory.
Path scratchFolder();

/// The entries of an environment variable that lists folders, such as PATH.
std::vector<Path> foldersInVariable(const char* variable, const char* ifUnset = "");

/// The distribution and the processor's architecture, such as "Debian GNU/Linux 12 (bookworm), x86_64".
std::string systemDescription();

/// The present local time, in a `format` of strftime's.
std::string localTimeText(const char* format);

/// From now on Ctrl-C, SIGTERM and a closed terminal only set a flag, so that work can end in order, and a second
/// Ctrl-C ends the program. A broken pipe or a file size limit becomes an error of the write that meets it.
/// A signal that the program was started to ignore, as under `nohup`, stays ignored.
void catchStopSignals();
bool stopRequested();

/// Whether ALSA's sequencer is there, and so carries the hardware's MIDI.
bool hasSequencer();

} // namespace spectrail
