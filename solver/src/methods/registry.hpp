#pragma once

#include "certify/proof.hpp"
#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// Runs the method that the options name.
Placement run_method(const Problem& problem, const Budget& budget, Run& run);

// What the method that the options name may spend on stronger proofs.
ProofEffort proof_effort(Run& run);

}  // namespace cdcp::detail
