#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace dsc {

/// A file or pipe to read. Failures are std::runtime_error with the cause, but not the path.
class InputFile {
public:
    /// "-" is standard input.
    explicit InputFile(const std::filesystem::path& path);
    InputFile(InputFile&& other) noexcept;
    InputFile& operator=(InputFile&&) = delete;
    ~InputFile();

    /// Empty for a pipe.
    std::optional<std::uint64_t> size() const { return m_size; }

    /// Whatever has arrived, so that a live pipe is not kept waiting. 0 at the end.
    std::size_t read_some(std::span<unsigned char> bytes);

    /// The next \p count bytes, or fewer at the end.
    std::string read(std::size_t count);

    /// The same, but they are left to be read again.
    std::string peek(std::size_t count);

    void skip(std::uint64_t count);

    /// Bytes read or skipped so far.
    std::uint64_t position() const { return m_position; }

private:
    int m_descriptor;
    std::optional<std::uint64_t> m_size;
    std::uint64_t m_position = 0;
    std::string m_peeked;
};

} // namespace dsc
