#include "printout.h"

#include <dsc/format/text_file.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <spdlog/spdlog.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

namespace dsc {
namespace {

constexpr std::size_t max_waiting = 20'000;

/// Takes what it writes off \p text, so that another try goes on where this one stopped.
bool write_all(int descriptor, std::string& text)
{
    for (ssize_t written = 0; !text.empty(); text.erase(0, static_cast<std::size_t>(written)))
        if (written = write(descriptor, text.data(), text.size()); written <= 0)
            return false;
    return true;
}

// Opened for each entry, so that files can be moved away and printers plugged in again.
void append_to(const std::filesystem::path& path, int flags, std::string& text)
{
    const int file = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY | flags, 0644);
    const bool written = file >= 0 && write_all(file, text);
    const std::string cause = last_system_error();
    if (file >= 0)
        close(file);
    if (!written)
        throw std::runtime_error(fmt::format("{}: {}", path.string(), cause));
}

/// With no shell between, and the text on standard input.
void run_with(std::vector<std::string> command, std::string text)
{
    std::vector<char*> arguments;
    for (std::string& argument : command)
        arguments.push_back(argument.data());
    arguments.push_back(nullptr);

    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw std::runtime_error(last_system_error());
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    // A command that hangs must not keep the station's port or radios after the station has gone.
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    if (error == 0)
        write_all(ends[1], text);
    close(ends[1]);
    if (error != 0)
        throw std::runtime_error(
            fmt::format("{}: {}", command[0], std::generic_category().message(error)));
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (status != 0)
        throw std::runtime_error(fmt::format("{} failed", command[0]));
}

} // namespace

Printout::Printout(std::filesystem::path folder, PrinterConfig printer)
    : m_folder(std::move(folder)),
      m_config(std::move(printer)),
      m_files(max_waiting),
      m_printer(max_waiting)
{
}

void Printout::add(const Entry& entry, const std::string& text)
{
    bool taken =
        m_files.add([path = m_folder / (iso_date(entry.time) + ".txt"), rest = text]() mutable {
            create_directories(path.parent_path());
            append_to(path, O_CREAT, rest);
        });
    if (!m_config.device.empty())
        taken &= m_printer.add(
            [device = m_config.device, rest = text]() mutable { append_to(device, 0, rest); });
    if (!m_config.command.empty())
        taken &= m_printer.add([command = m_config.command, text] { run_with(command, text); });
    if (!taken)
        spdlog::error("entry {} is left out of a printout that is too far behind", entry.number);
}

} // namespace dsc
