// Improves a large layout by moves whose cost does not depend on K. The radius is held, a few dozen
// centers are freed, and the descent is on those alone. Windows far apart run side by side, and
// trade disks: one that is slack gives a disk to one that is strained.
#pragma once

#include <functional>

#include "methods/search/descent.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

// Spends about `work` on problem.k centers, and returns what it spent. Fixed centers, the link rule
// and the ground are those of the terrain. The result does not depend on the number of threads.
// Its radius is an estimate, as from a descent, and infinite if the centers cannot be triangulated.
//
// go_on(layout, spent) is asked between sweeps, on the caller's thread.
double refine_in_windows(const Problem& problem, const Terrain& terrain, Candidate& layout,
                         double work, Random& random, Run& run,
                         const std::function<bool(const Candidate&, double)>& go_on);

}  // namespace cdcp::detail
