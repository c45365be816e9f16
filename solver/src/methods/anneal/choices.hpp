// Every choice among a few allowed points, where annealing has too few moves to find them all.
#pragma once

#include <functional>
#include <vector>

#include "methods/run.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

// Calls visit(centers) for each choice of 1 to `most`, the smallest first, until that returns false
// or the effort is spent. It does nothing on other ground.
void for_each_small_choice(const Problem& problem, std::size_t most, double effort, Run& run,
                           const std::function<bool(const std::vector<Point>&)>& visit);

}  // namespace cdcp::detail
