// The weighted-witness bound. If points of the shape, each counted once for each new center that it
// needs, weigh more than k times what one disk on allowed ground can hold, the radius is too small.
// It ignores links, so it holds for every problem that covers all.
//
// Finding weights takes the work that is given, on one thread, and the result depends
// only on the arguments. Whatever is found is checked in whole numbers before it is believed.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cdcp/solve.hpp"
#include "certify/proof_work.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct WitnessBound {
  double radius = 0;
  std::vector<Witness> witnesses = {};  // in the local frame
};

// Looks for a bound above `floor`, which is proven. Zero, with no witnesses, if it finds none. The
// radius that some layout has `reached`, and what is `known` by other means, only end it sooner.
WitnessBound witness_bound(const Problem& problem, double floor, double reached,
                           const ProofWork& effort, double known = 0);

struct WitnessCount {
  std::size_t disks = 0;
  std::vector<Witness> witnesses = {};
};

// Looks for a proof that `radius` takes more than `floor` new centers, given that problem.k are
// enough. Zero, with no witnesses, if it finds none.
WitnessCount witness_count(const Problem& problem, std::size_t floor, double radius,
                           const ProofWork& effort);

// The number of new centers that these witnesses prove `radius` to need. Throws TooCostly.
std::size_t disks_needed(const Problem& problem, std::span<const Witness> witnesses, double radius);

}  // namespace cdcp::detail
