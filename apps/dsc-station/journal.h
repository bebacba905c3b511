#pragma once

#include "data_folder.h"
#include "printout.h"

#include <dsc/logbook/logbook.h>
#include <dsc/station/exchanges.h>
#include <dsc/station/incidents.h>

namespace dsc {

/// The log, and all that follows from it. Every change of the station's state goes through
/// record().
class Journal {
public:
    /// Replays what is still current. \throws std::runtime_error
    Journal(const Config& config, const DataFolder& folder);

    /// The entry is on disk before anyone is told of it. If the logbook cannot be written, the
    /// watch goes on: the entry is held in memory, and counts all the same.
    Entry record(const std::string& site, double frequency_hz, const Event& event);

    /// Tries again to write what is held.
    void write_held();

    /// Lets go of what the lists no longer show at \p time.
    void forget_old(Time time);

    std::size_t held() const { return m_held.size(); }

    /// Why entries are being held, if they are.
    const std::optional<std::string>& fault() const { return m_fault; }

    const Logbook& logbook() const { return m_logbook; }
    const Incidents& incidents() const { return m_incidents; }
    const Exchanges& exchanges() const { return m_exchanges; }
    const Directory& directory() const { return m_directory; }
    const Printout& printout() const { return m_printout; }

private:
    void replay(const Mmsi& station);
    void announce(const Entry& entry, const Incident* incident);

    Directory m_directory;
    Logbook m_logbook;
    Incidents m_incidents;
    Exchanges m_exchanges;
    Printout m_printout;
    std::vector<Entry> m_held;
    std::optional<std::string> m_fault;
};

} // namespace dsc
