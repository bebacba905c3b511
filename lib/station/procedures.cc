#include <dsc/station/procedures.h>

namespace dsc {
namespace {

struct Casualty {
    std::optional<Mmsi> mmsi;
    Distress distress;
    bool alerted_itself = false;
};

Casualty casualty_in(const Incident& incident)
{
    const auto symbols = incident.report.verified_symbols();
    if (!symbols)
        throw Refusal("only a damaged call has been heard, and data that may be wrong is never "
                      "sent: answer by voice, or wait for a repeat");
    return std::visit(
        []<typename Typed>(const Typed& call) -> Casualty {
            if constexpr (requires { call.casualty; })
                return {call.casualty, call.distress};
            else if constexpr (requires { call.distress; })
                return {call.from, call.distress, Typed::kind == CallKind::distress_alert};
            else
                throw Refusal("the incident has no distress call to answer");
        },
        parse(*symbols));
}

/// The finer position is the only expansion that M.493 gives to acknowledgements and relays.
Distress to_repeat(Distress distress)
{
    Expansion expansion;
    expansion.fine_position = distress.expansion.fine_position;
    distress.expansion = expansion;
    return distress;
}

Address ships_near(const Casualty& casualty, Band band)
{
    constexpr double radius_nm = 500; // ships' own default, and the range at which they alarm
    if (band == Band::vhf)
        return AllShips{};
    const auto place = casualty.distress.position.coordinates();
    if (!place)
        throw Refusal("a relay on MF/HF goes to an area, and the casualty's position is unknown");
    return Area::around(*place, radius_nm);
}

} // namespace

DistressAck acknowledgement_of(const Incident& incident, const Mmsi& station)
{
    const Casualty casualty = casualty_in(incident);
    if (!casualty.alerted_itself)
        throw Refusal("the casualty's own alert has not been heard whole, and a distress "
                      "acknowledgement answers only that");
    if (incident.mmsi == station.text())
        throw Refusal(
            "the alert bears this station's own MMSI, so an acknowledgement would read as "
            "a cancellation");
    return {station, casualty.mmsi, to_repeat(casualty.distress)};
}

DistressRelay relay_of(const Incident& incident, const Mmsi& station)
{
    const Casualty casualty = casualty_in(incident);
    return {ships_near(casualty, band_at(incident.frequency_hz)), station, casualty.mmsi,
            to_repeat(casualty.distress)};
}

} // namespace dsc
