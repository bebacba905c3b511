#pragma once

#include "data_folder.h"
#include "printout.h"

#include <dsc/logbook/logbook.h>
#include <dsc/station/alarms.h>
#include <dsc/station/exchanges.h>
#include <dsc/station/transmissions.h>

namespace dsc {

/// The log, and all that follows from it. Every change of the station's state goes through
/// record() or receive().
class Journal {
public:
    /// It must not record anything itself.
    using Listener = std::function<void(const Entry&)>;

    /// Replays what is still current. \throws std::runtime_error
    Journal(const Config& config, const DataFolder& folder);

    /// The entry is on disk before anyone is told of it. If the logbook cannot be written, the
    /// watch goes on: the entry is held in memory, and counts all the same.
    Entry record(const std::string& site, double frequency_hz, const Event& event);

    /// How other stations' entries came: as they happened, or from where they had been kept.
    enum class Route { live, stream };

    /// Takes them in any order, passes over those that it has, and marks those that are late.
    void receive(std::vector<Entry> arrivals, Route route);

    /// \p listener is told of each new entry.
    void listen(Listener listener) { m_listeners.push_back(std::move(listener)); }

    /// Tries again to write what is held.
    void write_held();

    /// Does nothing while entries are held, since a bookmark must not be ahead of the disk.
    void set_bookmark(const std::string& name, const std::string& value);

    /// Lets go of what the lists no longer show at \p time.
    void forget_old(Time time);

    std::size_t held() const { return m_held.size(); }

    /// Why entries are being held, if they are.
    const std::optional<std::string>& fault() const { return m_fault; }

    const Logbook& logbook() const { return m_logbook; }
    const Incidents& incidents() const { return m_book.incidents(); }
    const Exchanges& exchanges() const { return m_exchanges; }
    const Transmissions& transmissions() const { return m_transmissions; }
    const Alarms& alarms() const { return m_alarms; }
    const Directory& directory() const { return *m_directory; }
    std::shared_ptr<const Directory> shared_directory() const { return m_directory; }
    const Printout& printout() const { return m_printout; }

private:
    void replay(const Mmsi& station);
    std::vector<Entry> entries_of(const std::vector<EntryId>& incidents) const;
    IncidentBook::Change put_in_book(std::vector<Entry>& stored);
    void recall_for(const Entry& entry);
    void take(std::span<Entry> entries);
    void announce(const Entry& entry);
    void announce(const Incident& incident) const;

    std::string m_name;
    bool m_exercise;
    std::shared_ptr<const Directory> m_directory;
    Logbook m_logbook;
    IncidentBook m_book;
    Time m_horizon; // the book has every incident that was closed after this
    Exchanges m_exchanges;
    Transmissions m_transmissions;
    Alarms m_alarms;
    Printout m_printout;
    std::vector<Listener> m_listeners;
    std::vector<Entry> m_held;
    std::set<EntryId> m_held_ids;
    std::vector<Entry> m_refiled;
    std::optional<std::string> m_fault;
};

} // namespace dsc
