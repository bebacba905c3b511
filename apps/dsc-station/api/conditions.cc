// SPDX-License-Identifier: GPL-3.0-or-later
#include "conditions.h"

#include <dsc/format/call_json.h>
#include <dsc/format/rounding.h>

#include <nlohmann/json.hpp>

namespace dsc::api {
namespace {

using namespace std::chrono_literals;

constexpr auto look_period = 10s;
constexpr std::size_t most_floors = 24h / look_period;
constexpr std::size_t most_points = 300;
constexpr std::size_t most_placed = 20'000;

} // namespace

Conditions::Conditions(Station& station) : m_station(station), m_next_look(Clock::now() + 2s)
{
    station.journal().listen([this](const Entry& entry) { place_sender(entry); });
}

void Conditions::place_sender(const Entry& entry)
{
    const auto* heard = std::get_if<CallHeard>(&entry.event);
    if (heard == nullptr || !heard->call.verified || entry.late ||
        m_station.vessels().all().empty())
        return;
    const Json from = call_json(heard->call).value("from", Json());
    const Vessels::Vessel* vessel = from.is_string() ? m_station.vessels().find(from) : nullptr;
    if (vessel == nullptr || !vessel->position || vessel->positioned + Vessels::present_for < now())
        return;
    m_placed.emplace_back(entry.id, *vessel->position);
    if (m_placed.size() > most_placed)
        m_placed.pop_front();
    m_senders.reset();
}

std::shared_ptr<const Conditions::Senders> Conditions::senders()
{
    if (!m_senders)
        m_senders = std::make_shared<const Senders>(m_placed.begin(), m_placed.end());
    return m_senders;
}

void Conditions::tick()
{
    if (Clock::now() < m_next_look)
        return;
    m_next_look = Clock::now() + look_period;
    for (const auto& [owner, watch] : m_station.every_watch()) {
        if (!watch.working || !watch.noise_dbfs)
            continue;
        auto& floors = m_floors[{watch.site, watch.frequency_hz, watch.service}];
        floors.push_back({now(), *watch.noise_dbfs});
        if (floors.size() > most_floors)
            floors.pop_front();
    }
}

Json Conditions::noise_json(Time since, const std::optional<std::string>& site) const
{
    Json watches = Json::array();
    for (const auto& [watch, all] : m_floors) {
        const auto& [its_site, frequency_hz, service] = watch;
        if (site.value_or(its_site) != its_site)
            continue;
        std::vector<Floor> floors;
        std::ranges::copy_if(all, std::back_inserter(floors),
                             [&](const Floor& each) { return each.time >= since; });
        const std::size_t group = floors.size() / most_points + 1;
        Json points = Json::array();
        for (std::size_t first = 0; first < floors.size(); first += group) {
            const auto part =
                std::span(floors).subspan(first, std::min(group, floors.size() - first));
            double sum = 0;
            for (const Floor& each : part)
                sum += each.dbfs;
            points.push_back({{"time", iso_time(part.back().time)},
                              {"dbfs", rounded(sum / static_cast<double>(part.size()), 1)}});
        }
        watches.push_back({{"site", its_site},
                           {"frequency_hz", std::llround(frequency_hz)},
                           {"service", service},
                           {"points", points}});
    }
    return watches;
}

} // namespace dsc::api
