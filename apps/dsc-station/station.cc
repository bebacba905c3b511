#include "station.h"

#include <dsc/station/procedures.h>

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

namespace dsc {
namespace {

using namespace std::chrono_literals;
using std::chrono::ceil;

constexpr auto check_period = 100ms;
constexpr auto chores_period = 1s;
constexpr auto opening_patience = 1500ms;
constexpr auto stopping_patience = 3s;

// Less than this is NTP at work.
constexpr auto least_clock_step = 2s;

} // namespace

Station::Station(const Config& config, const DataFolder& folder, const Post& post)
    : m_config(config),
      m_post(post),
      m_journal(config, folder),
      m_alarms(m_journal),
      m_recorder(m_journal, folder, config.recording_budget_bytes, post),
      m_radios(open_radios()),
      m_dispatcher(m_journal, m_radios, post)
{
}

Radios Station::open_radios()
{
    Radios radios;
    for (const RadioConfig& radio : m_config.radios) {
        const auto on_call = [this, post = m_post, radio](const HeardCall& call, const Take& clip) {
            post([=, this] { hear(radio, call, clip); });
        };
        const auto on_voice = [this, post = m_post, site = radio.site](const Take& voice) {
            post([=, this] { m_recorder.keep_voice(site, voice); });
        };
        radios.emplace_back(fmt::format("radio {}", radios.size() + 1), radio,
                            ChannelWatch::Outputs{on_call, on_voice});
    }
    const Instant limit = Clock::now() + opening_patience;
    for (const RadioThread& radio : radios)
        radio.check_settings(limit);
    return radios;
}

void Station::note_watch(const std::string& text)
{
    for (const RadioThread& radio : m_radios)
        m_journal.record(radio.site(), radio.frequency_hz(),
                         EquipmentEvent{radio.name(), Condition::watch, false, text});
}

void Station::start()
{
    note_watch("watch begun");
    std::ranges::for_each(m_radios, &RadioThread::start);
}

void Station::hear(const RadioConfig& radio, const HeardCall& call, Take clip)
{
    const bool own = m_dispatcher.is_echo(call);
    const Entry entry =
        m_journal.record(radio.site, radio.settings.frequency_hz, CallHeard{call, own});
    ++(call.verified ? m_counters.verified_calls : m_counters.damaged_calls);
    if (own)
        return;
    if (entry.incident)
        m_recorder.keep_clip(entry, std::move(clip));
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
    RadioThread& radio = m_dispatcher.radio_for(heard.frequency_hz, {}, heard.site);
    if (m_test_limit.allows(call.from, Clock::now()))
        m_dispatcher.send(radio, {"", encode(reply_to(call, mmsi()))}, {});
} catch (const Refusal& refusal) {
    spdlog::warn("a test call is not answered: {}", refusal.what());
}

void Station::tick()
{
    m_dispatcher.poll();
    if (m_on_stopped)
        continue_stopping();
    if (m_stop_limit || Clock::now() < m_next_check)
        return;
    m_next_check = Clock::now() + check_period;
    check_equipment();
    check_clock();
    if (Clock::now() < m_next_chores)
        return;
    m_next_chores = Clock::now() + chores_period;
    m_journal.write_held();
    escalate();
    // By whichever clock is behind, so that a step forgets nothing early.
    m_journal.forget_old(std::min(now(), now() - m_clock_error));
    m_recorder.keep_within_budget();
}

void Station::check_equipment()
{
    for (const RadioThread& radio : m_radios) {
        const RadioThread::Status status = radio.status();
        for (const Condition condition : RadioThread::conditions) {
            const auto fault = status.faults.find(condition);
            // A fault is over only once the radio works: one that is absent has not stopped being
            // silent.
            if (fault != status.faults.end() || status.receiving)
                m_alarms.show({radio.name(), radio.site(), radio.frequency_hz()}, condition,
                              fault != status.faults.end() ? std::optional(fault->second)
                                                           : std::nullopt);
        }
    }
    m_alarms.show({"logbook"}, Condition::unwritable, m_journal.fault());
    m_alarms.show({"printout"}, Condition::unwritable, m_journal.printout().file_fault());
    m_alarms.show({"printer"}, Condition::unwritable, m_journal.printout().printer_fault());
    m_alarms.show({"recordings"}, Condition::unwritable, m_recorder.fault());
    m_alarms.show({"recordings"}, Condition::over_budget, m_recorder.budget_fault());
}

void Station::check_clock()
{
    const auto error = now() - m_began_at - ceil<Time::duration>(Clock::now() - m_began);
    const std::chrono::duration<double> step = error - std::exchange(m_clock_error, error);
    if (std::chrono::abs(step) >= least_clock_step)
        m_journal.record({}, 0,
                         EquipmentEvent{"clock", Condition::stepped, false,
                                        fmt::format("it stepped by {:+.1f} s", step.count())});
}

void Station::escalate()
{
    std::map<EntryId, Instant> timers;
    std::vector<const Incident*> overdue;
    for (const Incident& incident : m_journal.incidents().all()) {
        if (incident.escalated || !incident.awaits_answer())
            continue;
        // On MF/HF an acknowledgement is not due at once.
        const auto window = acknowledgement_window(incident);
        const auto allowed = ceil<Time::duration>(m_config.escalate_after) +
                             (window ? window->first - incident.alarmed : 0ms);
        // The wall clock says only how long it had waited before this run.
        const auto waited = incident.alarm.sequence > m_replayed_until
                                ? 0ms
                                : std::clamp(now() - incident.alarmed, 0ms, allowed);
        const Instant due =
            m_escalations.try_emplace(incident.alarm, Clock::now() + allowed - waited)
                .first->second;
        timers.emplace(incident.alarm, due);
        if (Clock::now() >= due)
            overdue.push_back(&incident);
    }
    m_escalations = std::move(timers);
    for (const Incident* incident : overdue)
        m_journal.record(incident->site, incident->frequency_hz, Escalated{incident->id});
}

bool Station::is_keeping_watch() const
{
    return !m_journal.fault() && std::ranges::all_of(m_radios, [](const RadioThread& radio) {
        const RadioThread::Status status = radio.status();
        return status.receiving && status.faults.empty();
    });
}

void Station::stop(std::function<void(bool)> on_stopped)
{
    m_on_stopped = std::move(on_stopped);
    m_dispatcher.close();
}

void Station::continue_stopping()
{
    if (m_dispatcher.pending() != 0)
        return;
    if (!m_stop_limit) {
        m_stop_limit = Clock::now() + stopping_patience;
        std::ranges::for_each(m_radios, &RadioThread::stop);
    }
    // Each check is posted behind whatever the threads that it has seen finish had handed over.
    const bool stopped = std::ranges::all_of(m_radios, &RadioThread::has_stopped);
    if (!stopped && Clock::now() < *m_stop_limit)
        return;
    m_post([this, stopped, on_stopped = std::exchange(m_on_stopped, {})] {
        if (!m_recorder.is_settled() && Clock::now() < *m_stop_limit + stopping_patience) {
            m_on_stopped = on_stopped;
            return;
        }
        m_post([=, this] {
            note_watch("watch ended");
            m_journal.write_held();
            if (m_journal.fault())
                spdlog::critical("{} entries were never logged: {}", m_journal.held(),
                                 *m_journal.fault());
            on_stopped(stopped);
        });
    });
}

} // namespace dsc
