// Lets the paper's methods take an outline whose sides, straight in degrees, bow on the ground.
//
// Bowing dents an outline that is convex by geodesics, as the poleward side does a box in degrees.
// A method that needs a convex region then gets the hull. Its centers are moved into the region,
// and the radius and links are measured again, so every promise but the guaranteed ratio holds.
#pragma once

#include <optional>

#include "methods/answer.hpp"

namespace cdcp::job {

bool needs_hull(const GeoRegion& region, const Options& options);

// With k centers, or else for the radius.
Cover solve_bowed(const GeoRegion& region, std::optional<std::size_t> k, detail::Asked asked,
                  const Options& options);

}  // namespace cdcp::job
