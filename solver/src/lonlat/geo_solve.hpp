#pragma once

#include "cdcp/lonlat.hpp"

namespace cdcp::lonlat {

// Replaces whatever the cover proves by the region's quick bounds, with their name and certificate.
void prove_radius(const GeoRegion& region, Cover& cover);
void prove_count(const GeoRegion& region, double radius, Cover& cover);

}  // namespace cdcp::lonlat
