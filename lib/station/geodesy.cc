#include <dsc/station/geodesy.h>

#include <GeographicLib/Geodesic.hpp>

namespace dsc {

using GeographicLib::Geodesic;

double range_nm(Coordinates from, Coordinates to)
{
    double metres = 0;
    Geodesic::WGS84().Inverse(from.latitude_deg, from.longitude_deg, to.latitude_deg,
                              to.longitude_deg, metres);
    return metres / metres_per_nm;
}

Coordinates place_at(Coordinates from, double bearing_deg, double range_nm)
{
    Coordinates place;
    Geodesic::WGS84().Direct(from.latitude_deg, from.longitude_deg, bearing_deg,
                             range_nm * metres_per_nm, place.latitude_deg, place.longitude_deg);
    return place;
}

} // namespace dsc
