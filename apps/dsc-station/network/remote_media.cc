#include "remote_media.h"

#include "../log/recorder.h"
#include "secrets.h"
#include "subjects.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace dsc {
namespace {

using namespace std::chrono_literals;

constexpr auto listening_time = 4s;
constexpr auto file_patience = 15s;
constexpr std::size_t piece_bytes = 65'536;
constexpr std::size_t max_file_bytes = 64 << 20;
constexpr std::size_t max_files_waiting = 50;

} // namespace

RemoteMedia::RemoteMedia(const Config& config, DataFolder folder, Link& link, const Roster& roster,
                         const Journal& journal, const Post& post)
    : m_folder(std::move(folder)),
      m_link(link),
      m_roster(roster),
      m_journal(journal),
      m_post(post),
      m_files(max_files_waiting, post)
{
    for (const RadioConfig& radio : config.radios)
        m_listened_until[radio.site] = {};
}

void RemoteMedia::listen_to(const std::string& site)
{
    for (const auto& [station, member] : m_roster.members())
        if (member.has_site(site))
            m_link.publish({subjects::ask(m_link.token(), subjects::token_of(station)),
                            json_line({{"listen", site}})});
}

void RemoteMedia::offer_audio(const std::string& site, const std::string& pcm)
{
    if (const auto until = m_listened_until.find(site);
        until != m_listened_until.end() && Clock::now() < until->second)
        m_link.publish({subjects::audio(m_link.token()),
                        json_line({{"site", site}, {"pcm", to_base64(pcm)}})});
}

void RemoteMedia::fetch(const Entry& entry, bool samples, OnFile on_done, std::string so_far)
{
    const std::string token = subjects::token_of(entry.station);
    const Json question{
        {"recording", entry.id.text()}, {"samples", samples}, {"offset", so_far.size()}};
    // A reply is "+" and the next piece of the file, or "-" and the reason why not.
    const auto take = [=, this, so_far = std::move(so_far),
                       on_done = std::move(on_done)](const Link::Reply& reply) {
        if (!reply.data.starts_with('+') || so_far.size() > max_file_bytes)
            on_done({}, reply.data.starts_with('-') ? reply.data.substr(1)
                                                    : entry.station + " does not answer");
        else if (reply.data.size() <= piece_bytes)
            on_done(so_far + reply.data.substr(1), "");
        else
            fetch(entry, samples, on_done, so_far + reply.data.substr(1));
    };
    m_link.request({subjects::ask(m_link.token(), token), json_line(question)}, token,
                   file_patience,
                   [post = m_post, take](const Link::Reply& reply) { post([=] { take(reply); }); });
}

void RemoteMedia::answer(const Link::Message& message)
{
    const Json question = parse_json(message.data);
    if (question.contains("listen")) {
        const std::string site = question["listen"];
        if (m_listened_until.contains(site))
            m_listened_until[site] = Clock::now() + listening_time;
        return;
    }
    const auto entry =
        m_journal.find(EntryId::parse(question.at("recording").get<std::string>()).value());
    const auto read = [entry, folder = m_folder, samples = question.at("samples").get<bool>(),
                       offset = question.at("offset").get<std::size_t>()] {
        try {
            return '+' + read_recording(folder, entry.value(), samples, offset, piece_bytes);
        } catch (const std::exception& error) {
            return fmt::format("-{}", error.what());
        }
    };
    m_files.run(read, [this, message](const auto& result) { m_link.answer(message, result()); });
}

} // namespace dsc
