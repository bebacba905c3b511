#pragma once

#include "journal.h"

#include <map>

namespace dsc {

/// The equipment alarms that stand. Each is logged when it is raised, and when it clears.
class AlarmBoard {
public:
    struct Equipment {
        std::string name;
        std::string site = {};
        double frequency_hz = 0;
    };

    using Standing = std::map<std::pair<std::string, Condition>, Entry>;

    explicit AlarmBoard(Journal& journal) : m_journal(journal) {}

    /// \param fault what is wrong now; empty if nothing is
    void show(const Equipment& equipment, Condition condition,
              const std::optional<std::string>& fault);

    /// The entries that raised them.
    const Standing& standing() const { return m_standing; }

private:
    Journal& m_journal;
    Standing m_standing;
};

} // namespace dsc
