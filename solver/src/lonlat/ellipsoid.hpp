// WGS 84 as a Surface: lengths are geodesics, and the plane is the region's own projection.
#pragma once

#include <memory>

#include "cdcp/lonlat.hpp"
#include "problem/surface.hpp"

namespace cdcp::lonlat {

std::unique_ptr<const detail::Surface> ellipsoid_of(const GeoRegion& region);

}  // namespace cdcp::lonlat
