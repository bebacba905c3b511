#pragma once

#include "input_file.h"

#include <dsc/recording/recording.h>

// One opener for each kind of file. open_recording() chooses among them.

namespace dsc {

/// \p path is either file of the pair, or their stem.
std::unique_ptr<Recording> open_sigmf(const std::filesystem::path& path);

std::unique_ptr<Recording> open_mp3(InputFile file);

/// Whatever libsndfile reads.
std::unique_ptr<Recording> open_sound_file(const std::filesystem::path& path);

/// Interleaved frames of any number of channels, as the first two of them.
void frames_to_samples(std::span<const float> frames, std::size_t channels, std::span<Iq> samples);

} // namespace dsc
