#include "data_folder.h"

#include "secrets.h"

#include <dsc/format/text_file.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

namespace dsc {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t least_token_bytes = 32;
constexpr std::size_t max_small_file_bytes = 1 << 20;

[[noreturn]] void fail(const fs::path& path, const std::string& cause = last_system_error())
{
    throw std::runtime_error(fmt::format("{}: {}", path.string(), cause));
}

std::string read_line(const fs::path& file)
try {
    return trimmed(read_text_file(file, max_small_file_bytes));
} catch (const std::exception& error) {
    fail(file, error.what());
}

bool write_line(int descriptor, const std::string& text)
{
    const std::string line = text + '\n';
    return write(descriptor, line.data(), line.size()) == std::ssize(line) &&
           fsync(descriptor) == 0;
}

using FileLock = struct flock;

FileLock whole_file_lock()
{
    FileLock lock{};
    lock.l_type = F_WRLCK;
    return lock;
}

} // namespace

std::string DataFolder::read_token() const
{
    return read_line(token_file());
}

std::string DataFolder::ensure_token() const
{
    if (exists(token_file())) {
        permissions(token_file(), fs::perms::owner_read | fs::perms::owner_write);
        if (std::string token = read_token(); token.size() >= least_token_bytes)
            return token;
    }
    std::string token = random_secret();
    write_private_file(token_file(), token + '\n');
    return token;
}

std::optional<Endpoint> DataFolder::running_station() const
{
    const int file = open(lock_file().c_str(), O_RDONLY | O_CLOEXEC);
    if (file < 0 && errno != ENOENT)
        fail(lock_file());
    if (file < 0)
        return std::nullopt;
    FileLock lock = whole_file_lock();
    const bool held = fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(file);
    const std::string endpoint = held ? read_line(lock_file()) : "";
    return endpoint.empty() ? std::nullopt : std::optional(Endpoint::parse(endpoint));
}

DataFolder::Claim::Claim(const DataFolder& folder) : m_file(folder.lock_file())
{
    std::error_code error;
    create_directories(folder.printouts(), error);
    if (error)
        fail(folder.m_folder, error.message());
    m_descriptor = open(m_file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0644);
    if (m_descriptor < 0)
        fail(m_file);
    FileLock lock = whole_file_lock();
    if (fcntl(m_descriptor, F_OFD_SETLK, &lock) != 0 || ftruncate(m_descriptor, 0) != 0) {
        const std::string cause =
            errno == EAGAIN ? "another station is using this folder" : last_system_error();
        close(m_descriptor);
        fail(folder.m_folder, cause);
    }
}

DataFolder::Claim::~Claim()
{
    close(m_descriptor);
}

void DataFolder::Claim::announce(const Endpoint& endpoint) const
{
    if (!write_line(m_descriptor, endpoint.text()))
        fail(m_file);
}

} // namespace dsc
