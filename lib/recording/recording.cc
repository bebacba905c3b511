#include "readers.h"

#include <dsc/protocol/vocabulary.h>
#include <dsc/recording/writers.h>

namespace dsc {

void frames_to_samples(std::span<const float> frames, std::size_t channels, std::span<Iq> samples)
{
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] =
            or_silence(Iq(frames[i * channels], channels > 1 ? frames[i * channels + 1] : 0));
}

std::unique_ptr<Recording> open_recording(const std::filesystem::path& path)
{
    const std::string extension = as_key(path.extension().string());
    std::error_code ignored;
    const bool is_stem = !exists(path, ignored) && exists(SigmfPair(path).meta, ignored);
    if (extension == ".sigmf_meta" || extension == ".sigmf_data" || is_stem)
        return open_sigmf(path);

    InputFile file(path);
    if (file.peek(1).empty())
        throw std::runtime_error("the file is empty");
    return extension == ".mp3" ? open_mp3(std::move(file)) : open_sound_file(path);
}

} // namespace dsc
