#pragma once

#include "methods/layout.hpp"
#include "methods/search/descent.hpp"

namespace cdcp::detail {

// Candidates are ranked at this pressure, and polished from it.
inline constexpr double ranking_pressure = 1e-3;

// Converges a candidate fully and measures it against the true outline. `tolerance` is how far, in
// the local frame, the outline may be simplified wherever it turns out not to matter. Takes about
// `work` and leaves there what it took.
Layout polish(const Problem& problem, Candidate candidate, double unit, double tolerance, Run& run,
              double& work);

}  // namespace cdcp::detail
