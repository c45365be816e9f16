// Siting on the ellipsoid: the constraints are projected with the region, and their sides run as
// its do. Existing sites and allowed points come back with their very coordinates.
#pragma once

#include "cdcp/lonlat.hpp"

namespace cdcp::lonlat {

Cover solve_sited(const GeoRegion& region, std::size_t k, const Options& options);
Cover fewest_sited(const GeoRegion& region, double radius, const Options& options);
Verdict verify_sited(const GeoRegion& region, const Cover& cover, unsigned threads);

}  // namespace cdcp::lonlat
