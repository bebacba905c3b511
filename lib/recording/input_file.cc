#include "input_file.h"

#include <dsc/format/text_file.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

namespace dsc {

InputFile::InputFile(const std::filesystem::path& path)
    : m_descriptor(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC))
{
    if (m_descriptor < 0)
        throw std::runtime_error(last_system_error());
    struct stat status {};
    if (fstat(m_descriptor, &status) == 0 && S_ISREG(status.st_mode))
        m_size = status.st_size;
}

InputFile::InputFile(InputFile&& other) noexcept
    : m_descriptor(std::exchange(other.m_descriptor, -1)),
      m_size(other.m_size),
      m_position(other.m_position),
      m_peeked(std::move(other.m_peeked))
{
}

InputFile::~InputFile()
{
    if (m_descriptor >= 0)
        close(m_descriptor);
}

std::size_t InputFile::read_some(std::span<unsigned char> bytes)
{
    std::size_t count = std::min(bytes.size(), m_peeked.size());
    std::copy_n(m_peeked.begin(), count, bytes.begin());
    m_peeked.erase(0, count);
    if (count == 0) {
        const ssize_t got = TEMP_FAILURE_RETRY(::read(m_descriptor, bytes.data(), bytes.size()));
        if (got < 0)
            throw std::runtime_error(last_system_error());
        count = static_cast<std::size_t>(got);
    }
    m_position += count;
    return count;
}

std::string InputFile::read(std::size_t count)
{
    std::vector<unsigned char> bytes(count);
    std::size_t filled = 0;
    for (std::size_t got = 1; filled < count && got != 0; filled += got)
        got = read_some(std::span(bytes).subspan(filled));
    return {bytes.data(), bytes.data() + filled};
}

std::string InputFile::peek(std::size_t count)
{
    std::string bytes = read(count);
    m_peeked.insert(0, bytes);
    m_position -= bytes.size();
    return bytes;
}

void InputFile::skip(std::uint64_t count)
{
    if (m_size) {
        m_position += std::min(count, *m_size - std::min(*m_size, m_position));
        m_peeked.clear();
        lseek(m_descriptor, static_cast<off_t>(m_position), SEEK_SET);
        return;
    }
    for (std::size_t got = 1; count > 0 && got != 0; count -= got)
        got = read(std::min<std::uint64_t>(count, 65536)).size();
}

} // namespace dsc
