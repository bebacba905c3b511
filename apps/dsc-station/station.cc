// SPDX-License-Identifier: GPL-3.0-or-later
#include "station.h"

#include "log_query.h"
#include "network/network.h"

#include <dsc/format/call_json.h>
#include <dsc/service/message.h>
#include <dsc/station/frequencies.h>
#include <dsc/station/procedures.h>
#include <dsc/voice/speech_file.h>
#include <dsc/voice/speech_gate.h>

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

namespace dsc {
namespace {

using namespace std::chrono_literals;

constexpr auto check_period = 100ms;
constexpr auto chores_period = 1s;
constexpr auto opening_patience = 1500ms;
constexpr auto stopping_patience = 3s;

} // namespace

Station::Station(const Config& config, FolderClaim& claim, const Post& post)
    : m_config(config),
      m_post(post),
      m_journal(config, claim.folder()),
      m_alarm_board(m_journal),
      m_caretaker(config, claim, m_journal, m_alarm_board, post),
      m_escalator(m_journal, config.escalate_after, !config.network),
      m_recorder(m_journal, claim.folder(), config.recording_budget_bytes, post),
      m_radios(open_radios()),
      m_network(join_network(claim.folder())),
      m_dispatcher(m_journal, m_radios, m_network ? &m_network->turns() : nullptr, post),
      m_orders(m_journal, m_radios, m_dispatcher, m_network.get(), post),
      m_speaker(m_journal, m_radios, m_dispatcher, m_recorder, post),
      m_voice(m_speaker, m_network.get()),
      m_broadcaster(m_config, m_journal, m_voice, post),
      m_desks({m_journal, m_radios, m_dispatcher, m_speaker, post}),
      m_inboxes(m_journal),
      m_outputs(config, m_journal)
{
    m_journal.listen([this](const Entry& entry) { m_own_alarms.apply(entry); });
    for (const AisConfig& ais : config.ais)
        m_ais.emplace_back(ais, m_ais.size() + 1, [this, post](std::vector<AisReport> reports) {
            post([this, reports = std::move(reports)] { take_ais(reports); });
        });
}

Station::~Station() = default;

std::unique_ptr<Network> Station::join_network(const DataFolder& folder)
{
    if (!m_config.network)
        return nullptr;
    const auto transmit = [this](const Entry& order, Instant expiry) {
        m_dispatcher.check_room_for(std::get<CallOrdered>(order.event).call);
        m_dispatcher.carry_out(order, expiry);
    };
    return std::make_unique<Network>(
        m_config, folder, m_journal,
        Network::Hooks{[this] { return radio_reports(); },
                       transmit,
                       [this](const LiveAudio& audio) { m_play(audio); },
                       [this] { return m_speaker.reports(); },
                       {[this](SpeechOrder order) { return m_speaker.begin(std::move(order)); },
                        [this](const auto&... who) { m_speaker.stop(who...); }},
                       [this](const Json& request) { return m_desks.serve(request); },
                       [this](const auto&... which) { return waterfall(which...); }},
        m_post);
}

/// These run on a flowgraph's thread, and only pass each thing on to ours.
Flowgraph::Outputs Station::outputs_of(const std::string& name, const RadioConfig& radio)
{
    const std::string& site = radio.site;
    const auto on_message = [=, this, &radio, post = m_post](const Json& message,
                                                             std::optional<Take> clip) {
        std::optional<Capture> capture;
        if (clip)
            capture = Capture::just_made(std::move(*clip), message.at("frequency_hz"));
        post([=, this, &radio] { hear(name, radio, message, capture); });
    };
    const auto on_recording = [=, this, post = m_post](double frequency_hz, Take take) {
        post([=, this, capture = Capture::just_made(std::move(take), frequency_hz)]() mutable {
            capture.start = m_speaker.true_start(name, capture.start);
            m_recorder.keep_voice(site, std::move(capture));
        });
    };
    const auto on_audio = [=, this, post = m_post](double frequency_hz, const Take& take) {
        post([this, audio = LiveAudio{site, frequency_hz, to_pcm(as_audio(take.samples)),
                                      take.snr_db}] { hear_speech(audio); });
    };
    return {on_message, on_recording, on_audio};
}

Radios Station::open_radios()
{
    Radios radios;
    for (const RadioConfig& radio : m_config.radios) {
        const std::string name = fmt::format("radio {}", radios.size() + 1);
        radios.emplace_back(name, radio, outputs_of(name, radio));
    }
    const Instant limit = Clock::now() + opening_patience;
    for (const RadioThread& radio : radios)
        radio.check_settings(limit);
    return radios;
}

void Station::note_watch(const std::string& text)
{
    if (m_radios.empty())
        m_journal.record({}, 0, EquipmentEvent{"station", Condition::watch, false, text});
    for (const RadioThread& radio : m_radios)
        m_journal.record(radio.site(), radio.frequency_hz(),
                         EquipmentEvent{radio.name(), Condition::watch, false, text});
}

void Station::start()
{
    m_caretaker.note_gap();
    note_watch(watch_begun);
    std::ranges::for_each(m_radios, &RadioThread::start);
    m_caretaker.poll();
}

void Station::reread_files()
{
    m_caretaker.reread_directory();
    m_caretaker.reread_places();
}

void Station::hear(const std::string& name, const RadioConfig& radio, const Json& message,
                   const std::optional<Capture>& clip)
{
    const double frequency_hz = message.at("frequency_hz");
    m_last_calls[{name, frequency_hz}] = now();
    const Service& service = service_named(message.at("service").get<std::string>());
    if (service.carries_calls)
        hear_call(radio, frequency_hz, heard_call_from_json(message), clip);
    else if (service.gives_speech && clip)
        hear_signal(radio, message, *clip);
    else
        hear_message(radio, frequency_hz, as_event(m_inboxes.judged(message, radio)));
}

void Station::hear_message(const RadioConfig& radio, double frequency_hz, MessageHeard heard)
{
    // This goes into the log, since incidents may depend on nothing else.
    if (heard.sighting && heard.sighting->mmsi.empty())
        heard.sighting->mmsi = m_journal.directory().mmsi_of(heard.sighting->hex_id);
    m_journal.record(radio.site, frequency_hz, heard);
}

void Station::hear_signal(const RadioConfig& radio, Json message, const Capture& clip)
{
    m_own_alarms.relabel(message, clip.start);
    m_recorder.keep_signal(m_journal.record(radio.site, clip.frequency_hz, as_event(message)),
                           clip);
}

void Station::hear_speech(const LiveAudio& audio)
{
    m_speaker.note_heard(audio.site, audio.frequency_hz);
    m_play(audio);
    if (m_network)
        m_network->media().offer_audio(audio);
}

void Station::hear_call(const RadioConfig& radio, double watched_hz, HeardCall call,
                        const std::optional<Capture>& clip)
{
    const bool own = m_journal.transmissions().is_echo(call, now());
    const double frequency_hz = place_on_channel(call, watched_hz);
    // MF/HF watches hear their neighbours' channels too. A distress is better logged twice than
    // not.
    if (frequency_hz != watched_hz && !looks_like_distress(dissect(call.symbols)) &&
        std::ranges::count(radio.watches, frequency_hz, &Watch::frequency_hz) != 0)
        return;
    const Entry entry = m_journal.record(radio.site, frequency_hz, CallHeard{call, own});
    ++(call.verified ? m_counters.verified_calls : m_counters.damaged_calls);
    if (own)
        return;
    if (clip)
        m_recorder.keep_clip(entry, *clip);
    if (const auto symbols = call.verified_symbols(); symbols && m_config.answer_test_calls)
        if (const Call typed = parse(*symbols); const auto* test = std::get_if<TestCall>(&typed))
            answer_test(entry, *test);
}

void Station::answer_test(const Entry& heard, const TestCall& call)
try {
    // The channel is left to a distress that nobody has answered.
    if (call.to.text() != mmsi().text() || call.from.text() == mmsi().text() ||
        std::ranges::any_of(m_journal.incidents().all(), &Incident::awaits_answer))
        return;
    const auto through =
        m_orders.choose(answering_frequency_hz(heard.frequency_hz), {}, {heard.site});
    if (m_test_limit.allows(call.from, Clock::now()))
        m_orders.send(through, {"", encode(reply_to(call, mmsi()))}, {});
} catch (const Refusal& refusal) {
    spdlog::warn("a test call is not answered: {}", refusal.what());
}

void Station::take_ais(const std::vector<AisReport>& reports)
{
    for (const AisReport& report : reports) {
        m_vessels.take(report, now());
        if (const auto event = beacon_event(report, m_journal.incidents(), mmsi(), now()))
            m_journal.record({}, 0, *event);
    }
}

void Station::tick()
{
    if (m_network)
        m_network->tick();
    m_dispatcher.poll();
    m_orders.poll();
    m_speaker.poll();
    m_desks.poll();
    if (!m_on_stopped && !m_stop_limit)
        m_broadcaster.poll();
    m_outputs.tick();
    if (m_on_stopped)
        continue_stopping();
    if (m_stop_limit || Clock::now() < m_next_check)
        return;
    m_next_check = Clock::now() + check_period;
    check_equipment();
    if (Clock::now() < m_next_chores)
        return;
    m_next_chores = Clock::now() + chores_period;
    m_journal.review_closings(!m_network || m_network->link_fault() || m_network->has_caught_up());
    m_escalator.poll(may_escalate());
    // By whichever clock is behind, so that a step forgets nothing early.
    const Time time = m_clock_check.earliest_now();
    m_journal.forget_old(time);
    m_vessels.forget(time);
    m_recorder.keep_within_budget();
}

void Station::check_equipment()
{
    for (const RadioThread& radio : m_radios)
        check_radio(radio, m_alarm_board);
    m_caretaker.poll();
    check_printout(m_journal.printout(), m_alarm_board);
    check_recorder(m_recorder, m_alarm_board);
    for (const FeedState& feed : feed_states())
        m_alarm_board.show({feed.name}, Condition::unreachable, feed.fault);
    for (const auto& [pager, refusal] : m_outputs.take_refusals())
        m_alarm_board.latch({pager}, Condition::unwritable, refusal);
    m_alarm_board.poll();
    if (m_network)
        check_network(*m_network, m_alarm_board);
    m_clock_check.poll(m_journal);
}

/// In a working network that is for the centres, and for each only once it knows what the others
/// have done.
bool Station::may_escalate() const
{
    return !m_network || m_network->link_fault() || m_network->fault() ||
           (m_network->config().is_centre && m_network->has_caught_up());
}

bool Station::is_keeping_watch() const
{
    // A centre that has lost every site hears nothing.
    if (m_radios.empty() && m_network && m_network->can_judge_others()) {
        bool has_sites = false;
        bool hears = false;
        for (const auto& [name, member] : m_network->roster().members()) {
            has_sites |= !member.latest.is_centre;
            hears |= member.is_present() &&
                     std::ranges::any_of(member.latest.radios, &RadioReport::working);
        }
        if (has_sites && !hears)
            return false;
    }
    return m_caretaker.is_log_sound() && !(m_network && m_network->link_fault()) &&
           std::ranges::all_of(m_radios, [](const RadioThread& radio) {
               const RadioThread::Status status = radio.status();
               return status.receiving && status.faults.empty() &&
                      std::ranges::none_of(status.watches, &WatchStatus::is_behind);
           });
}

bool Station::is_exercise() const
{
    return m_config.exercise ||
           (m_network && std::ranges::any_of(m_network->roster().members(), [](const auto& each) {
                return each.second.latest.exercise;
            }));
}

std::vector<RadioReport> Station::radio_reports() const
{
    std::vector<RadioReport> reports;
    for (const RadioThread& radio : m_radios) {
        for (RadioReport& report : radio.reports()) {
            report.transmitter = service_named(report.service).carries_calls
                                     ? m_dispatcher.state_of(radio, report.frequency_hz)
                                     : m_desks.state_of(radio, report);
            // Speech in a sideband has no carrier to sense.
            if (service_named(report.service).gives_speech &&
                band_at(report.frequency_hz) == Band::mf_hf)
                report.channel_busy = m_speaker.is_hearing(report.site, report.frequency_hz);
            if (const auto last = m_last_calls.find({radio.name(), report.frequency_hz});
                last != m_last_calls.end())
                report.last_call = iso_time(last->second);
            reports.push_back(std::move(report));
        }
    }
    return reports;
}

std::vector<std::pair<std::string, RadioReport>> Station::every_watch() const
{
    std::vector<std::pair<std::string, RadioReport>> all;
    for (RadioReport& watch : radio_reports())
        all.emplace_back(m_config.name, std::move(watch));
    if (m_network)
        for (const auto& [name, member] : m_network->roster().members())
            for (const RadioReport& watch : member.latest.radios)
                all.emplace_back(name, watch).second.working &= member.is_present();
    return all;
}

std::vector<NamedPlace> Station::sites() const
{
    std::vector<NamedPlace> all = sites_of(m_config);
    if (m_network)
        for (const auto& [name, member] : m_network->roster().members())
            for (const RadioReport& watch : member.latest.radios)
                if (watch.position && std::ranges::count(all, watch.site, &NamedPlace::name) == 0)
                    all.push_back({watch.site, *watch.position});
    return all;
}

Json Station::waterfall(const std::string& radio, Time after) const
{
    const auto found = std::ranges::find(m_radios, radio, &RadioThread::name);
    if (found == m_radios.end())
        throw NotFound("there is no such radio: name it as the status does, such as \"radio 1\"");
    return found->waterfall(after);
}

std::vector<FeedState> Station::feed_states() const
{
    std::vector<FeedState> states = m_outputs.states();
    for (const AisInput& input : m_ais)
        states.push_back(input.state());
    return states;
}

void Station::stop(std::function<void(bool)> on_stopped)
{
    m_on_stopped = std::move(on_stopped);
    m_dispatcher.close();
    m_speaker.close();
    m_desks.close();
}

void Station::continue_stopping()
{
    if (pending_orders() != 0 || !m_speaker.is_idle() || !m_desks.is_idle())
        return;
    if (!m_stop_limit) {
        m_stop_limit = Clock::now() + stopping_patience;
        std::ranges::for_each(m_radios, &RadioThread::stop);
    }
    // Each step is taken a tick after the last, behind whatever the threads that have finished had
    // handed over.
    const auto waits_for = [&](bool is_done, int patiences) {
        return !is_done && Clock::now() < *m_stop_limit + patiences * stopping_patience;
    };
    const bool stopped = std::ranges::all_of(m_radios, &RadioThread::has_stopped);
    switch (m_stopping) {
    case Stopping::radios:
        m_stopping = waits_for(stopped, 0) ? m_stopping : Stopping::recordings;
        return;
    case Stopping::recordings:
        m_stopping = waits_for(m_recorder.is_settled(), 1) ? m_stopping : Stopping::log;
        return;
    case Stopping::log:
        note_watch(watch_ended);
        m_journal.keeper().finish();
        if (m_journal.fault())
            spdlog::critical("{} entries were never logged: {}", m_journal.held(),
                             *m_journal.fault());
        m_stop_limit = Clock::now() + stopping_patience;
        m_stopping = Stopping::network;
        return;
    case Stopping::network:
        if (!waits_for(!m_network || m_network->is_settled(), 0))
            std::exchange(m_on_stopped, {})(stopped);
    }
}

} // namespace dsc
