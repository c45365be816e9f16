// Refuses a radius that a problem cannot have. Each refusal names a place, and a radius
// at which a layout has really been built.
#pragma once

#include <functional>
#include "methods/fewest.hpp"
#include "methods/swaps/set_cover.hpp"

namespace cdcp::detail {

// About the least radius from `low` up, in the user's terms, of which the goal is_enough().
double radius_that_works(const Problem& problem, double low,
                         const std::function<bool(double)>& is_enough, Run& run);

// If part of the region is farther than the radius from every place where a center may stand.
void refuse_if_out_of_reach(const Problem& problem, const Sampler& sampler, const Goal& goal,
                            Run& run);

[[noreturn]] void refuse_obstacle(const Problem& problem, const Sampler& sampler, const Goal& goal,
                                  const SetCover::Obstacle& obstacle, Run& run);

}  // namespace cdcp::detail
