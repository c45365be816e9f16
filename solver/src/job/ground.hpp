// A job in a projection, as it is on the ground.
#pragma once

#include "cdcp/job.hpp"
#include "gis/systems.hpp"

namespace cdcp::job {

// Over a box that holds the region, the layout, and the sites and the ground that can serve it.
Scale scale_in_reach(const Job& job, const gis::Conversion& map);

// Whether these new centers cover and connect at the job's radius, by geodesics. The radius must
// have been given in metres.
bool holds_on_ground(const Job& job, const Region& region, std::span<const Point> centers,
                     unsigned threads);

}  // namespace cdcp::job
