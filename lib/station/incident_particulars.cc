// SPDX-License-Identifier: GPL-3.0-or-later
// What calls say of a casualty besides the best account: its name, its persons, and the positions
// that relays give.

#include "incident_particulars.h"

#include "distress_fields.h"

#include <dsc/format/field_text.h>
#include <dsc/station/geodesy.h>

#include <algorithm>

namespace dsc {
namespace {

constexpr std::size_t max_relayed_positions = 10;

// Finer positions within one minute of arc that differ by less than this are the same.
constexpr double same_place_nm = 0.1;

/// Empty unless \p call has a position that was read whole.
std::optional<Incident::ToldPosition> position_in(const HeardCall& call)
{
    const Dissection fields = dissect(call.symbols);
    const HeardSymbols* field = fields.find(Field::position);
    const auto symbols = field != nullptr ? if_readable(*field) : std::nullopt;
    if (!symbols)
        return std::nullopt;
    const auto fine = parse_expansion(call.expansion).fine_position;
    const Position position = Position::from_symbols(*symbols);
    const auto place = position.coordinates(fine.value_or(FinePosition{}));
    if (!place)
        return std::nullopt;
    return Incident::ToldPosition{.by = identity_in(fields, Field::from),
                                  .time = {},
                                  .place = *place,
                                  .text = position_text(*field, fine).value_or(""),
                                  .minutes = position.symbols(),
                                  .is_fine = fine.has_value()};
}

/// A position in whole minutes agrees with any finer one within that minute.
bool agree(const Incident::ToldPosition& one, const Incident::ToldPosition& other)
{
    return (one.minutes == other.minutes && !(one.is_fine && other.is_fine)) ||
           range_nm(one.place, other.place) < same_place_nm;
}

void keep_latest(std::vector<Incident::ToldPosition>& list, Incident::ToldPosition position,
                 std::size_t most, auto replaces)
{
    std::erase_if(list, replaces);
    list.push_back(std::move(position));
    if (list.size() > most)
        list.erase(list.begin());
}

} // namespace

void note_particulars(Incident& incident, const HeardCall& call, Time time)
{
    if (!call.verified)
        return;
    const Dissection fields = dissect(call.symbols);
    const bool is_own = is_casualtys_own(fields);
    if (const Expansion expansion = parse_expansion(call.expansion); is_own) {
        incident.name_sent = expansion.station_name.value_or(incident.name_sent);
        if (expansion.persons_on_board)
            incident.persons_sent = expansion.persons_on_board;
    }
    auto position = position_in(call);
    if (!position)
        return;
    position->time = time;
    if (is_own)
        keep_latest(incident.own_positions, *position, Incident::max_track_fixes,
                    [&](const auto& each) { return each.text == position->text; });
    else if (fields.kind == CallKind::distress_relay)
        keep_latest(incident.relayed_positions, *position, max_relayed_positions,
                    [&](const auto& each) { return each.by == position->by; });
}

bool Incident::has_own_position() const
{
    const auto best = own_positions.empty() ? std::nullopt : position_in(report);
    return best &&
           std::ranges::any_of(own_positions, [&](const auto& each) { return agree(each, *best); });
}

std::vector<Incident::ToldPosition> Incident::other_positions() const
{
    std::vector<ToldPosition> others;
    if (!parts.empty() && !own_positions.empty() && !has_own_position())
        others.push_back(std::ranges::max(own_positions, {}, &ToldPosition::time));
    if (relayed_positions.empty())
        return others;
    // A relay that repeats where the ship said it was before is only late.
    std::vector<ToldPosition> known = own_positions;
    if (const auto best = position_in(report))
        known.push_back(*best);
    for (const ToldPosition& relayed : relayed_positions)
        if (std::ranges::none_of(known, [&](const auto& each) { return agree(each, relayed); }))
            others.push_back(known.emplace_back(relayed));
    return others;
}

} // namespace dsc
