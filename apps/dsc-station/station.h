#pragma once

#include "alarm_board.h"
#include "dispatcher.h"
#include "recorder.h"

namespace dsc {

/// The watch: it logs what the radios hear, looks after them, and keeps the timers. All of it runs
/// on one thread.
class Station {
public:
    /// How often tick() is to be called.
    static constexpr std::chrono::milliseconds tick_period{10};

    struct Counters {
        std::uint64_t verified_calls = 0;
        std::uint64_t damaged_calls = 0;
    };

    /// Replays the logbook and opens the radios. \throws std::runtime_error
    Station(const Config& config, const DataFolder& folder, const Post& post);

    void start();
    void tick();

    /// Takes no more orders, lets those on air finish, stops the radios, and calls \p on_stopped.
    /// That is told whether all were stopped: a driver may hang.
    void stop(std::function<void(bool cleanly)> on_stopped);

    /// Whether every radio is working and the log is being written.
    bool is_keeping_watch() const;

    const Mmsi& mmsi() const { return m_config.mmsi; }
    Journal& journal() { return m_journal; }
    Dispatcher& dispatcher() { return m_dispatcher; }
    const Radios& radios() const { return m_radios; }
    const AlarmBoard& alarms() const { return m_alarms; }
    const Counters& counters() const { return m_counters; }

private:
    Radios open_radios();
    void hear(const RadioConfig& radio, const HeardCall& call, Take clip);
    void answer_test(const Entry& heard, const TestCall& call);
    void check_equipment();
    void check_clock();
    void escalate();
    void continue_stopping();
    void note_watch(const std::string& text);

    Config m_config;
    Post m_post;
    Journal m_journal;
    AlarmBoard m_alarms;
    Recorder m_recorder;
    Radios m_radios;
    Dispatcher m_dispatcher;
    TestAnswerLimit m_test_limit;
    Counters m_counters;
    std::map<EntryId, Instant> m_escalations;                          // by the entry that alarmed
    std::int64_t m_replayed_until = m_journal.logbook().last_number(); // the last before this run
    Instant m_next_check;
    Instant m_next_chores;
    Instant m_began = Clock::now();
    Time m_began_at = now();
    Time::duration m_clock_error{0}; // the steps that have been logged
    std::function<void(bool)> m_on_stopped;
    std::optional<Instant> m_stop_limit;
};

} // namespace dsc
