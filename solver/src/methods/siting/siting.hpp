// `strips` and `search` for constrained problems. Set covering on samples finds a layout that suits
// the ground and the link rule; where the ground is continuous, descents then move its centers
// freely. `strips` spends a small fixed effort on that, and `search` goes on from its answer.
//
// Layouts hold new centers only, are measured, and list no links.
#pragma once

#include "methods/fewest.hpp"

namespace cdcp::detail {

// Exactly problem.k centers, or among allowed points at most so many.
Placement place_sited(const Problem& problem, const Budget& budget, Run& run);

// A layout that needs at most goal.radius, with few centers but at least problem.k. Throws
// InputError, with the place and a radius that would do, if none is found.
Placement cover_sited(const Problem& problem, const Goal& goal, Run& run);

}  // namespace cdcp::detail
