#include <dsc/station/incident_book.h>

#include <algorithm>
#include <utility>

namespace dsc {
namespace {

// An alert five times over at twenty sites.
constexpr std::size_t entries_after_checkpoint = 100;

struct Counts {
    int alarms = 0;
    int alerts = 0;
    bool answered = false;
};

/// Decides afresh where \p entry belongs. One that names an entry yet to come waits under that id.
void file(Incidents& incidents, Entry& entry)
{
    entry.incident.reset();
    const Incident* incident = incidents.apply(entry);
    entry.incident = incident != nullptr ? incident->id : incident_named_by(entry.event);
}

} // namespace

IncidentBook::Change IncidentBook::add(std::span<Entry> entries)
{
    std::vector<Entry*> taken;
    const std::size_t had = m_entries.size();
    std::size_t first = had;
    for (Entry& entry : entries) {
        if (!may_concern_incident(entry.event))
            continue;
        const auto at = std::ranges::lower_bound(m_entries, entry.place(), {}, &Entry::place);
        if (at != m_entries.end() && at->id == entry.id)
            continue;
        first = std::min<std::size_t>(first, at - m_entries.begin());
        m_entries.insert(at, entry);
        taken.push_back(&entry);
    }
    if (taken.empty())
        return {};

    std::vector<std::pair<EntryId, Counts>> before;
    for (const Incident& each : m_current.all())
        before.push_back({each.id, {each.alarms, each.alerts, !each.awaits_answer()}});

    Change change;
    if (first < had)
        change.refiled = replay_from(first);
    else
        for (Entry& entry : std::span(m_entries).subspan(had))
            file(m_current, entry);
    for (Entry* entry : taken) {
        entry->incident =
            std::ranges::lower_bound(m_entries, entry->place(), {}, &Entry::place)->incident;
        std::erase_if(change.refiled, [&](const Entry& each) { return each.id == entry->id; });
    }
    move_checkpoint();

    // An incident's id changes when an earlier entry of it arrives, which is no new alarm.
    std::map<const Incident*, Counts> known;
    for (const auto& [id, counts] : before)
        if (Counts& most = known[m_current.containing(id)]; counts.alarms >= most.alarms)
            most = counts;
    for (const Incident& each : m_current.all()) {
        const Counts& counts = known[&each];
        if (counts.answered && !each.awaits_answer() && each.alerts > counts.alerts)
            change.alerted_earlier.push_back(&each);
        else if (each.alarms > counts.alarms)
            change.alarmed.push_back(&each);
    }
    return change;
}

std::vector<Entry> IncidentBook::replay_from(std::size_t first)
{
    if (first < m_checkpoint_entries) {
        m_checkpoint = {};
        m_checkpoint_entries = 0;
    }
    m_current = m_checkpoint;
    std::vector<Entry> refiled;
    for (Entry& entry : std::span(m_entries).subspan(m_checkpoint_entries)) {
        const std::optional<EntryId> was = entry.incident;
        file(m_current, entry);
        if (entry.incident != was)
            refiled.push_back(entry);
    }
    return refiled;
}

void IncidentBook::move_checkpoint()
{
    while (m_checkpoint_entries + entries_after_checkpoint < m_entries.size())
        m_checkpoint.apply(m_entries[m_checkpoint_entries++]);
}

Time::duration IncidentBook::lag_for(const Entry& draft) const
{
    const auto latest = m_current.latest_about(draft);
    return latest && *latest >= draft.time ? *latest - draft.time + Time::duration(1)
                                           : Time::duration(0);
}

const Entry* IncidentBook::find(const EntryId& id) const
{
    const auto found = std::find_if(m_entries.rbegin(), m_entries.rend(),
                                    [&](const Entry& each) { return each.id == id; });
    return found == m_entries.rend() ? nullptr : &*found;
}

void IncidentBook::forget_closed(Time before)
{
    const std::set<EntryId> forgotten = m_current.forget_closed(before);
    const auto is_spent = [&](const Entry& entry) {
        return entry.incident ? forgotten.contains(*entry.incident) : entry.place().first < before;
    };
    m_checkpoint.forget(forgotten);
    m_checkpoint_entries -=
        std::ranges::count_if(std::span(m_entries).first(m_checkpoint_entries), is_spent);
    std::erase_if(m_entries, is_spent);
}

} // namespace dsc
