#pragma once

#include <dsc/modem/samples.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <span>

namespace dsc {

enum class Content {
    iq,
    audio, ///< In the real part.
    stereo ///< Left in the real part and right in the imaginary. It may turn out to be IQ.
};

struct RecordingInfo {
    Content content = Content::iq;
    double rate_hz = 0;
    std::optional<double> centre_hz; ///< Of the samples last read: a recording may retune.
    std::optional<std::uint64_t> samples;
};

/// A file of samples, read from start to end a piece at a time.
class Recording {
public:
    virtual ~Recording() = default;

    /// Returns how many samples it read, which is 0 only at the end.
    /// \throws std::runtime_error
    virtual std::size_t read(std::span<Iq> samples) = 0;

    const RecordingInfo& info() const { return m_info; }

    /// What is amiss with the file so far, though it could be read.
    const std::vector<std::string>& warnings() const { return m_warnings; }

protected:
    RecordingInfo m_info;
    std::vector<std::string> m_warnings;
};

/// Opens SigMF (either file of the pair, or their stem), WAV or MP3.
/// \throws std::runtime_error with the cause, but not the path
std::unique_ptr<Recording> open_recording(const std::filesystem::path& path);

} // namespace dsc
