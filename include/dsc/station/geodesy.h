#pragma once

#include <dsc/protocol/position.h>

// Distances and bearings along great circles. The ellipsoid would differ by up to 0.5 %.

namespace dsc {

double range_nm(Coordinates from, Coordinates to);

/// \param bearing_deg true
Coordinates place_at(Coordinates from, double bearing_deg, double range_nm);

} // namespace dsc
