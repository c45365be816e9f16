// Lets the paper's methods take an outline whose sides, straight in degrees, bow on the ground.
//
// Bowing dents an outline that is convex by geodesics, as the poleward side does a box in degrees.
// A method that needs a convex region then gets the hull. Its centers are moved into the region,
// and the radius and links are measured again, so every promise but the guaranteed ratio holds. In
// all other cases these are solve() and fewest_disks().
#pragma once

#include "cdcp/lonlat.hpp"

namespace cdcp::lonlat {

Cover solve_bowed(const GeoRegion& region, std::size_t k, const Options& options);
Cover fewest_bowed(const GeoRegion& region, double radius, const Options& options);

}  // namespace cdcp::lonlat
