#include "network.h"

#include "../recorder.h"
#include "secrets.h"
#include "subjects.h"

#include <dsc/logbook/wire_form.h>
#include <dsc/station/procedures.h>

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include <utility>

namespace dsc {
namespace {

using namespace std::chrono_literals;

// An order must reach its site within this time of the heartbeat that the centre last had from it.
constexpr auto delivery_allowed = 4s;

constexpr auto server_patience = 3s;
constexpr auto reconnecting_allowed = 3s;
constexpr auto chores_period = 2s;
constexpr auto listening_time = 4s;
constexpr auto file_patience = 15s;
constexpr std::size_t piece_bytes = 65'536;
constexpr std::size_t max_file_bytes = 64 << 20;
constexpr std::size_t max_files_waiting = 50;

std::int64_t clock_ms(Instant instant)
{
    return std::chrono::floor<std::chrono::milliseconds>(instant.time_since_epoch()).count();
}

} // namespace

Network::Network(const Config& config, const DataFolder& folder, Journal& journal, Hooks hooks,
                 const Post& post)
    : m_config(config.network.value()),
      m_token(subjects::token_of(config.name)),
      m_folder(folder),
      m_heartbeat{config.name, m_config.is_centre, config.exercise, random_secret(8)},
      m_journal(journal),
      m_hooks(std::move(hooks)),
      m_post(post),
      m_roster(journal.logbook().bookmark("roster").value_or(""),
               m_config.sites.value_or(std::vector<std::string>())),
      m_link(std::make_shared<Link>(m_config, m_token, subscriptions(post))),
      m_bulk(std::make_shared<Link>(m_config, m_token, Link::Subscriptions())),
      m_turns(m_link, m_config.replicas, post),
      m_files(max_files_waiting, post),
      m_priority({Lane::priority, true, m_token, folder.logbook()},
                 {m_link, m_config.replicas, server_patience}, journal, post),
      m_routine({Lane::routine, m_config.is_centre, m_token, folder.logbook()},
                {m_bulk, m_config.replicas, server_patience}, journal, post)
{
    // This needs no quorum, and waits for no backlog.
    journal.listen([this](const Entry& entry) {
        if (entry.arrived)
            return;
        const Lane lane = lane_of(entry.event);
        m_last_own[lane] = entry.number;
        // Whoever answers an alert must know that this site is there to answer through.
        if (entry.incident == entry.id)
            m_next_heartbeat = {};
        m_link->publish({subjects::live(lane, m_token), to_wire(entry)});
    });
}

Network::~Network()
{
    m_link->close();
    m_bulk->close();
}

/// These run on the link's threads, so each only posts.
Link::Subscriptions Network::subscriptions(const Post& post)
{
    const auto posting = [this, post](void (Network::*take)(const Link::Message&)) {
        return [=, this](const Link::Message& message) {
            post([=, this] {
                try {
                    (this->*take)(message);
                } catch (const std::exception& error) {
                    spdlog::warn("a message on {} is passed over: {}", message.subject,
                                 error.what());
                }
            });
        };
    };
    Link::Subscriptions all = {{subjects::live(Lane::priority, "*"), posting(&Network::take_live)},
                               {subjects::command("*", m_token), posting(&Network::obey)},
                               {subjects::ask("*", m_token), posting(&Network::answer)}};
    // A site hears only its own name here, and only from another that has taken it.
    all.emplace_back(
        subjects::status(m_config.is_centre ? "*" : m_token),
        [this, post](const Link::Message& message) {
            Heartbeat heartbeat = Heartbeat::from_json(parse_json(message.data));
            if (subjects::token_of(heartbeat.station) == subjects::token_in(message.subject, 2))
                post([this, heartbeat = std::move(heartbeat)] { take_heartbeat(heartbeat); });
        });
    if (!m_config.is_centre)
        return all;
    all.emplace_back(subjects::live(Lane::routine, "*"), posting(&Network::take_live));
    all.emplace_back(subjects::audio("*"), [this, post](const Link::Message& message) {
        const Json audio = parse_json(message.data);
        post([this, site = audio.at("site").get<std::string>(),
              pcm = from_base64(audio.at("pcm").get<std::string>())] { m_hooks.play(site, pcm); });
    });
    return all;
}

void Network::take_live(const Link::Message& message)
{
    std::vector<Entry> entries = entries_in(message.data, subjects::token_in(message.subject, 3));
    std::erase_if(entries, [&](const Entry& entry) {
        return m_journal.fault() && lane_of(entry.event) == Lane::routine;
    });
    // It can have lain in a buffer while a machine stalled. Less could be a difference of clocks.
    for (Entry& entry : entries)
        entry.late = now() > entry.time + Collator::window;
    // All that is waiting by then is written at once, as when twenty sites hear one alert.
    if (m_arrivals.empty())
        m_post([this] { m_journal.receive(std::exchange(m_arrivals, {})); });
    std::ranges::move(entries, std::back_inserter(m_arrivals));
}

void Network::take_heartbeat(Heartbeat heartbeat)
{
    if (heartbeat.station != m_heartbeat.station)
        m_roster.take(std::move(heartbeat));
    else if (heartbeat.run != m_heartbeat.run)
        m_twin_heard = Clock::now();
}

void Network::tick()
{
    (link_fault() ? m_last_down : m_last_up) = Clock::now();
    if (Clock::now() < m_next_heartbeat)
        return;
    m_next_heartbeat = Clock::now() + Roster::heartbeat_period;
    m_heartbeat.clock_ms = clock_ms(Clock::now());
    m_heartbeat.radios = m_hooks.radios();
    m_link->publish({subjects::status(m_token), json_line(m_heartbeat.json())});
    std::erase_if(m_obeyed,
                  [](const auto& each) { return Clock::now() > each.second + 2 * order_life; });

    if (Clock::now() < m_next_chores)
        return;
    m_next_chores = Clock::now() + chores_period;
    if (m_config.is_centre)
        m_turns.prepare();
    if (const std::string memory = m_roster.memory(); std::exchange(m_remembered, memory) != memory)
        m_journal.set_bookmark("roster", memory);
}

std::optional<std::string> Network::fault() const
{
    if (const auto fault = link_fault())
        return Clock::now() > m_last_up + reconnecting_allowed ? fault : std::nullopt;
    if (m_twin_heard && Clock::now() < *m_twin_heard + Roster::quiet_after)
        return "another station has the same name";
    return m_priority.fault() ? m_priority.fault() : m_routine.fault();
}

bool Network::can_judge_others() const
{
    return !link_fault() && Clock::now() > m_last_down + Roster::quiet_after;
}

bool Network::is_settled() const
{
    return link_fault() || std::ranges::all_of(m_last_own, [&](const auto& last) {
               return (last.first == Lane::priority ? m_priority : m_routine)
                   .has_stored(last.second);
           });
}

bool Network::is_granted(const std::string& station) const
{
    return m_config.is_centre &&
           (!m_config.sites || std::ranges::count(*m_config.sites, station) != 0);
}

bool Network::has_site(const std::string& site) const
{
    return std::ranges::any_of(m_roster.members(), [&](const auto& member) {
        return std::ranges::count(member.second.latest.radios, site, &RadioReport::site) != 0;
    });
}

std::vector<Transmitter> Network::transmitters() const
{
    std::vector<Transmitter> all;
    for (const auto& [station, member] : m_roster.members())
        for (const RadioReport& radio : member.latest.radios)
            if (radio.transmitter != "off" && is_granted(station))
                all.push_back({radio.site, radio.frequency_hz, radio.working && member.is_present(),
                               station});
    return all;
}

void Network::command(const std::string& station, const Entry& order,
                      const std::function<void(Link::Fate)>& on_fate)
{
    const auto on_reply = [post = m_post, on_fate](const Link::Reply& reply) {
        post([=] { on_fate(reply.fate); });
    };
    const Roster::Member& site = m_roster.members().at(station);
    if (!site.is_present())
        return on_reply({Link::Fate::undelivered});
    const std::string token = subjects::token_of(station);
    const Json command{
        {"order", to_wire(order)}, {"run", site.latest.run}, {"clock_ms", site.latest.clock_ms}};
    m_link->request({subjects::command(m_token, token), json_line(command)}, token,
                    delivery_allowed, on_reply);
}

void Network::obey(const Link::Message& message)
{
    const Json command = parse_json(message.data);
    const Entry order =
        entries_in(command.at("order").get<std::string>(), subjects::token_in(message.subject, 2))
            .at(0);
    const auto& details = std::get<CallOrdered>(order.event);
    if (!m_obeyed.emplace(order.id, Clock::now()).second)
        return;
    m_journal.receive({order});
    reply(*m_link, message, "");

    // The centre may have given it up by now, and says so if this gets through.
    const std::int64_t given_ms = command.at("clock_ms");
    try {
        if (command.at("run") != m_heartbeat.run || given_ms > clock_ms(Clock::now()) ||
            given_ms < clock_ms(Clock::now() - delivery_allowed))
            throw Refusal("the order came too late");
        m_hooks.transmit(order, Instant(std::chrono::milliseconds(given_ms)) + order_life);
    } catch (const Refusal& refusal) {
        m_journal.record(order.site, order.frequency_hz,
                         CallFailed{order.id, refusal.what(), false, details.for_incident});
    }
}

void Network::reply(Link& link, const Link::Message& question, std::string data) const
{
    // Anywhere else, the asker would be speaking through us.
    if (question.reply_to.starts_with(subjects::answers(m_token, "")))
        link.publish({question.reply_to, std::move(data)});
}

void Network::listen_to(const std::string& site)
{
    for (const auto& [station, member] : m_roster.members())
        if (std::ranges::count(member.latest.radios, site, &RadioReport::site) != 0)
            m_link->publish({subjects::ask(m_token, subjects::token_of(station)),
                             json_line({{"listen", site}})});
}

void Network::offer_audio(const std::string& site, const std::string& pcm)
{
    if (const auto until = m_listened_until.find(site);
        until != m_listened_until.end() && Clock::now() < until->second)
        m_bulk->publish(
            {subjects::audio(m_token), json_line({{"site", site}, {"pcm", to_base64(pcm)}})});
}

void Network::fetch(const Entry& entry, bool samples, OnFile on_done, std::string so_far)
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
    m_bulk->request(
        {subjects::ask(m_token, token), json_line(question)}, token, file_patience,
        [post = m_post, take](const Link::Reply& reply) { post([=] { take(reply); }); });
}

void Network::answer(const Link::Message& message)
{
    const Json question = parse_json(message.data);
    if (question.contains("listen")) {
        const std::string site = question["listen"];
        if (std::ranges::count(m_heartbeat.radios, site, &RadioReport::site) != 0)
            m_listened_until[site] = Clock::now() + listening_time;
        return;
    }
    const auto entry = m_journal.logbook().find(
        EntryId::parse(question.at("recording").get<std::string>()).value());
    const auto read = [entry, folder = m_folder, samples = question.at("samples").get<bool>(),
                       offset = question.at("offset").get<std::size_t>()] {
        try {
            return '+' + read_recording(folder, entry.value(), samples, offset, piece_bytes);
        } catch (const std::exception& error) {
            return fmt::format("-{}", error.what());
        }
    };
    m_files.run(read, [this, message](const auto& result) { reply(*m_bulk, message, result()); });
}

} // namespace dsc
