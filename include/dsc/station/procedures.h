#pragma once

#include <dsc/station/incidents.h>

#include <stdexcept>

// The calls with which a coast station answers an incident. Making one sends nothing.

namespace dsc {

/// The procedure does not allow the call. The message says why, in an operator's terms.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// To all ships, with the alert's data unchanged. \throws Refusal
DistressAck acknowledgement_of(const Incident& incident, const Mmsi& station);

/// With the casualty's data unchanged. On VHF it goes to all ships. MF/HF has no such relay, so
/// there it goes to the area within 500 miles of the casualty. \throws Refusal
DistressRelay relay_of(const Incident& incident, const Mmsi& station);

} // namespace dsc
