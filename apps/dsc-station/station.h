#pragma once

#include "data_folder.h"
#include "site.h"

#include <dsc/logbook/logbook.h>
#include <dsc/station/incidents.h>

#include <list>
#include <map>

namespace dsc {

/// The watch: it logs what the sites hear, keeps the incidents, and carries out orders.
/// All of it runs on one thread.
class Station {
public:
    /// Runs a function on the station's thread, later. It may be called from any thread.
    using Post = std::function<void(std::function<void()>)>;

    /// Replays the logbook and opens the radios. \throws std::runtime_error
    Station(const Config& config, DataFolder folder, Post post);

    void start();

    /// Takes no more orders, lets those in hand finish, stops the radios, and calls \p on_stopped.
    void stop(std::function<void()> on_stopped);

    /// The site that should answer \p incident: \p wanted if given, or else the one that heard it
    /// if that may transmit, or else any that may. \throws Refusal
    Site& transmitter_for(const Incident& incident, const std::optional<std::string>& wanted);

    /// Logs the order, transmits, and gives \p on_result the entry that says how it went.
    /// \throws std::exception if the order cannot be taken or logged; nothing is then sent
    void transmit(Site& site, const CallSymbols& call, const std::string& operator_name,
                  std::function<void(const Entry&)> on_result);

    const Mmsi& mmsi() const { return m_mmsi; }
    const Incidents& incidents() const { return m_incidents; }
    const Logbook& logbook() const { return m_logbook; }
    const std::list<Site>& sites() const { return m_sites; }

private:
    struct Order {
        EntryId id;
        const Site* site;
        CallSymbols call;
        std::function<void(const Entry&)> on_result;
    };

    Entry log(const std::string& site, double frequency_hz, const Event& event);
    Entry log_or_report(const std::string& site, double frequency_hz, const Event& event);
    void finish_order(std::int64_t ticket, const std::optional<std::string>& error);
    void stop_if_idle();

    Mmsi m_mmsi;
    DataFolder m_folder;
    Post m_post;
    Logbook m_logbook;
    Incidents m_incidents;
    std::map<std::int64_t, Order> m_orders; // by the number of their entry
    std::function<void()> m_on_stopped;
    std::list<Site> m_sites; // last, so that their threads end before the rest goes
};

} // namespace dsc
