#include <dsc/station/geodesy.h>

#include <GeographicLib/Geodesic.hpp>

namespace dsc {
namespace {

const GeographicLib::Geodesic& earth()
{
    constexpr double mean_radius_nm = 3440.065;
    static const GeographicLib::Geodesic sphere(mean_radius_nm, 0);
    return sphere;
}

} // namespace

double range_nm(Coordinates from, Coordinates to)
{
    double miles = 0;
    earth().Inverse(from.latitude_deg, from.longitude_deg, to.latitude_deg, to.longitude_deg,
                    miles);
    return miles;
}

Coordinates place_at(Coordinates from, double bearing_deg, double range_nm)
{
    Coordinates place;
    earth().Direct(from.latitude_deg, from.longitude_deg, bearing_deg, range_nm, place.latitude_deg,
                   place.longitude_deg);
    return place;
}

} // namespace dsc
