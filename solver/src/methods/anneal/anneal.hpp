// The moves for any demand and any rule: shares, weights, backup, survival and limits on hops. They
// pick centers from the allowed points, or from samples of other ground.
#pragma once

#include "methods/fewest.hpp"

namespace cdcp::detail {

// At most given.k new centers with a small radius; exactly so many unless they are on allowed
// points. Throws InputError if there are too few sites for the backup.
Placement anneal_radius(const Problem& problem, const Budget& budget, Run& run);

// Few new centers, but at least problem.k, that need at most goal.radius. Throws InputError, with
// the place and what would do, if none are found.
Placement anneal_count(const Problem& problem, const Goal& goal, Run& run);

// At most given.k new centers that cover much at goal.radius, whatever the problem's share.
Placement anneal_share(const Problem& given, const Goal& goal, Run& run);

}  // namespace cdcp::detail
