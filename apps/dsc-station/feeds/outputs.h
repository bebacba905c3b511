#pragma once

#include "../journal.h"
#include "feed_state.h"

namespace dsc {

/// Passes calls, entries and alarms on to other programs, each through a queue and a thread of its
/// own.
class Outputs {
public:
    /// \throws std::runtime_error for a file that cannot be read
    Outputs(const Config& config, Journal& journal);
    ~Outputs();

    /// Call this often.
    void tick();

    std::vector<FeedState> states() const;

private:
    class Output;

    void pass_on(const Entry& entry);
    void page(const Alarm& alarm);

    const Journal& m_journal;
    std::string m_station;
    std::vector<std::unique_ptr<Output>> m_outputs;
    Collator m_calls;
    std::set<std::pair<EntryId, Sound>> m_paged;
    Instant m_next_maintenance;
};

} // namespace dsc
