#include "ais_input.h"

#include "socket.h"

#include <fmt/core.h>
#include <poll.h>

#include <atomic>
#include <list>
#include <mutex>
#include <thread>

namespace dsc {
namespace {

constexpr int look_ms = 200;
constexpr std::chrono::seconds retry_after{1};
constexpr std::size_t max_senders = 50;
constexpr std::size_t max_line_bytes = 4096;

struct Sender {
    Socket socket;
    bool is_datagrams = false;
    std::string unfinished_line = {};
    AisDecoder decoder = {};

    std::vector<AisReport> read()
    {
        std::string text = unfinished_line + socket.receive() + (is_datagrams ? "\n" : "");
        std::vector<AisReport> reports;
        std::size_t start = 0;
        for (std::size_t end = 0; (end = text.find_first_of("\r\n", start)) != std::string::npos;
             start = end + 1)
            if (auto report = decoder.decode(std::string_view(text).substr(start, end - start)))
                reports.push_back(std::move(*report));
        unfinished_line = text.substr(start, max_line_bytes);
        return reports;
    }
};

} // namespace

class AisInput::Reader {
public:
    Reader(AisConfig config, std::string name, OnReports on_reports)
        : m_config(std::move(config)),
          m_on_reports(std::move(on_reports)),
          m_state{std::move(name), {}}
    {
    }

    void run()
    {
        while (!stopping) {
            try {
                serve();
            } catch (const std::exception& error) {
                set_fault(error.what());
                std::this_thread::sleep_for(retry_after);
            }
        }
    }

    FeedState state()
    {
        const std::lock_guard lock(m_mutex);
        return m_state;
    }

    std::atomic<bool> stopping = false;

private:
    void serve()
    {
        std::list<Sender> sources;
        const Socket listener = m_config.listen ? Socket::listen(*m_config.listen, true) : Socket();
        sources.push_back(m_config.listen ? Sender{Socket::listen(*m_config.listen, false), true}
                                          : Sender{Socket::connect(Url::parse(m_config.url))});
        set_fault({});
        while (!stopping) {
            std::vector<pollfd> wanted = {{listener.descriptor(), POLLIN, 0}};
            for (const Sender& source : sources)
                wanted.push_back({source.socket.descriptor(), POLLIN, 0});
            poll(wanted.data(), wanted.size(), look_ms);
            if (Socket sender = listener.is_open() ? listener.accept() : Socket();
                sender.is_open() && sources.size() <= max_senders)
                sources.push_back({std::move(sender)});
            sources.remove_if([&](Sender& source) { return !pass_on(source); });
        }
    }

    /// \returns false if one who had called us has hung up
    bool pass_on(Sender& source)
    try {
        std::vector<AisReport> reports = source.read();
        const std::lock_guard lock(m_mutex);
        m_state.messages += reports.size();
        if (!reports.empty())
            m_on_reports(std::move(reports));
        return true;
    } catch (const std::runtime_error&) {
        if (!m_config.listen || source.is_datagrams)
            throw;
        return false;
    }

    void set_fault(std::optional<std::string> fault)
    {
        const std::lock_guard lock(m_mutex);
        m_state.fault = std::move(fault);
    }

    const AisConfig m_config;
    const OnReports m_on_reports;
    std::mutex m_mutex;
    FeedState m_state;
};

AisInput::AisInput(const AisConfig& config, std::size_t number, OnReports on_reports)
    : m_reader(std::make_shared<Reader>(config, fmt::format("AIS input {}", number),
                                        std::move(on_reports)))
{
    std::thread([reader = m_reader] { reader->run(); }).detach();
}

AisInput::~AisInput()
{
    m_reader->stopping = true;
}

FeedState AisInput::state() const
{
    return m_reader->state();
}

} // namespace dsc
