// The moves for centers that are picked from candidates, or from samples of continuous ground: set
// covering at one radius after another. Layouts are measured, and never worse than those given.
#pragma once

#include <vector>

#include "methods/fewest.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

// Covers at ever smaller radii with problem.k new centers, down to the budget's target. `gaps`
// keeps the witnesses for the next call.
Placement shrink(const Problem& problem, Placement layout, const Budget& budget,
                 std::vector<Point>& gaps, Random random, Run& run);

// Covers at the layout's own radius with as few centers as it can.
Placement drop_surplus(const Problem& problem, Placement layout, double effort,
                       std::vector<Point>& gaps, Run& run);

// A layout that needs at most goal.radius, with few centers but at least problem.k. Throws
// InputError, with the place and a radius that would do, if none is found.
Placement cover_at(const Problem& problem, const Goal& goal, Run& run);

// Each step among so many points to cover costs more than the work that it counts.
bool is_dense_cloud(const Problem& problem);

}  // namespace cdcp::detail
