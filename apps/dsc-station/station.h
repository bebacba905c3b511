// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "feeds/ais_input.h"
#include "feeds/outputs.h"
#include "log/caretaker.h"
#include "log/escalator.h"
#include "log/inboxes.h"
#include "log/recorder.h"
#include "navtex/desks.h"
#include "speech/broadcaster.h"
#include "speech/own_alarms.h"
#include "transmit/orders.h"
#include "watch/equipment_checks.h"

#include <dsc/station/vessels.h>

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
    Station(const Config& config, FolderClaim& claim, const Post& post);
    ~Station();

    void start();
    void tick();

    /// The directory and the places.
    void reread_files();

    /// Takes no more orders, lets those on air finish, stops the radios, and calls \p on_stopped.
    /// That is told whether all were stopped: a driver may hang.
    void stop(std::function<void(bool cleanly)> on_stopped);

    /// Whether every radio is working, the log is being written, and any network is connected.
    bool is_keeping_watch() const;

    /// Whether this station, or any in its network, is simulated or says that it is an exercise.
    bool is_exercise() const;

    /// Ours and, at a site, those of the centres.
    std::size_t pending_orders() const
    {
        return std::max(m_orders.pending(), m_dispatcher.pending());
    }

    std::vector<RadioReport> radio_reports() const;

    /// Ours and those of the network's other stations, each with the name of its station.
    std::vector<std::pair<std::string, RadioReport>> every_watch() const;

    /// Every site of the network that has a position.
    std::vector<NamedPlace> sites() const;
    Places places() const { return m_caretaker.places().with_sites(sites()); }

    /// The rows since \p after of one of our radios. \throws NotFound
    Json waterfall(const std::string& radio, Time after) const;

    std::vector<FeedState> feed_states() const;
    const Vessels& vessels() const { return m_vessels; }

    /// \p play gets the speech that our own sites hear, and that which the network was asked for.
    using Play = std::function<void(const LiveAudio&)>;
    void on_audio(Play play) { m_play = std::move(play); }

    const Mmsi& mmsi() const { return m_config.mmsi; }
    Journal& journal() { return m_journal; }
    const Journal& journal() const { return m_journal; }
    const Config& config() const { return m_config; }
    Orders& orders() { return m_orders; }
    Voice& voice() { return m_voice; }
    const Voice& voice() const { return m_voice; }
    Broadcaster& broadcaster() { return m_broadcaster; }
    const Broadcaster& broadcaster() const { return m_broadcaster; }
    Desks& desks() { return m_desks; }
    Network* network() const { return m_network.get(); } ///< Null if there is none.
    const Radios& radios() const { return m_radios; }
    AlarmBoard& alarm_board() { return m_alarm_board; }
    const AlarmBoard& alarm_board() const { return m_alarm_board; }
    const Counters& counters() const { return m_counters; }

private:
    enum class Stopping { radios, recordings, log, network };

    Flowgraph::Outputs outputs_of(const std::string& name, const RadioConfig& radio);
    Radios open_radios();
    std::unique_ptr<Network> join_network(const DataFolder& folder);
    void hear(const std::string& name, const RadioConfig& radio, const Json& message,
              const std::optional<Capture>& clip);
    void hear_call(const RadioConfig& radio, double watched_hz, HeardCall call,
                   const std::optional<Capture>& clip);
    void hear_message(const RadioConfig& radio, double frequency_hz, MessageHeard heard);
    void hear_signal(const RadioConfig& radio, Json message, const Capture& clip);
    void hear_speech(const LiveAudio& audio);
    void answer_test(const Entry& heard, const TestCall& call);
    void take_ais(const std::vector<AisReport>& reports);
    void check_equipment();
    bool may_escalate() const;
    void continue_stopping();
    void note_watch(const std::string& text);

    Config m_config;
    Post m_post;
    Journal m_journal;
    AlarmBoard m_alarm_board;
    Caretaker m_caretaker;
    Escalator m_escalator;
    Recorder m_recorder;
    Radios m_radios;
    std::unique_ptr<Network> m_network;
    Dispatcher m_dispatcher;
    Orders m_orders;
    Speaker m_speaker;
    Voice m_voice;
    Broadcaster m_broadcaster;
    Desks m_desks;
    OwnAlarms m_own_alarms;
    Inboxes m_inboxes;
    Outputs m_outputs;
    Vessels m_vessels;
    std::list<AisInput> m_ais;
    Play m_play = [](const auto&...) {};
    std::map<std::pair<std::string, double>, Time> m_last_calls; // by radio and channel
    TestAnswerLimit m_test_limit;
    Counters m_counters;
    Instant m_next_check;
    Instant m_next_chores;
    ClockCheck m_clock_check;
    std::function<void(bool)> m_on_stopped;
    std::optional<Instant> m_stop_limit;
    Stopping m_stopping = Stopping::radios;
};

} // namespace dsc
