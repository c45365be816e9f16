// The last stage of a restart, and the only one whose radius is measured and not estimated.
#pragma once

#include "methods/placement.hpp"
#include "methods/search/descent.hpp"

namespace cdcp::detail {

// Converges a candidate fully and measures it against the true outline. `tolerance` is how far, in
// the local frame, the outline may be simplified wherever it turns out not to matter. Takes about
// `work` and leaves there what it took.
// `problem` has only those fixed centers of `whole` that the candidate is to be linked with.
Placement polish(const Problem& whole, const Problem& problem, Candidate candidate, double unit,
                 double tolerance, Run& run, double& work);

}  // namespace cdcp::detail
