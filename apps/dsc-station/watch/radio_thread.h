#pragma once

#include "../station_thread.h"
#include "channel_watch.h"
#include "radio_report.h"

#include <dsc/logbook/events.h>

#include <map>

namespace dsc {

/// One radio, and the one thread that touches it. The thread receives, transmits, and opens the
/// radio again for as long as it fails. Nothing here waits for that thread, since a driver can
/// hang.
class RadioThread {
public:
    /// How a transmission went.
    struct Result {
        std::optional<std::string> error;
        std::optional<double> deaf_s; ///< Of a radio that cannot hear while it transmits.
    };

    struct Status {
        bool receiving = false; ///< Or transmitting, within its time.
        bool channel_busy = false;
        double channel_power = 0;
        double noise_power = 0;
        std::vector<double> spectrum;
        bool hears_channel_16 = false;
        std::uint64_t overflows = 0;
        std::uint64_t openings = 0;
        std::map<Condition, std::string> faults;
    };

    /// The conditions that a Status can have a fault for.
    static constexpr std::array conditions = {Condition::absent, Condition::silent,
                                              Condition::clipping, Condition::overflowing};

    /// \param outputs are called on the radio's thread, and must not wait
    RadioThread(std::string name, RadioConfig config, ChannelWatch::Outputs outputs);
    ~RadioThread();

    RadioThread(const RadioThread&) = delete;
    RadioThread& operator=(const RadioThread&) = delete;

    /// Waits until the radio has been tried once, or \p limit. One that is absent is no error.
    /// \throws BadRadioSettings
    void check_settings(Instant limit) const;

    void start();

    /// Asks the thread to hand over what it holds, close the radio and end.
    void stop();
    bool has_stopped() const;

    /// Sends \p call at once or never. \p on_result is called on the radio's thread, unless the
    /// driver hangs.
    /// \returns when the result is overdue
    Instant transmit(const CallSymbols& call, std::function<void(const Result&)> on_result);

    /// From transmit() until the transmitter is off, even if the radio stalls.
    Clock::duration longest_time_for(const CallSymbols& call) const;

    Status status() const;

    /// Less what only the station knows: its transmitter's queue and its last call.
    RadioReport report() const;

    const RadioConfig& config() const { return m_config; }

    const std::string& name() const { return m_name; }
    const std::string& site() const { return m_config.site; }
    double frequency_hz() const { return m_config.settings.frequency_hz; }
    bool may_transmit() const { return m_config.settings.transmit; }
    bool receives() const { return m_config.receive; }

private:
    class Worker;

    std::string m_name;
    RadioConfig m_config;
    std::shared_ptr<Worker> m_worker; // the thread has a share too
};

} // namespace dsc
