// Writes into an answer what can be proven about it: the quick bounds, and then layers and weighted
// witnesses as far as the effort pays for them. The result does not depend on the threads.
#pragma once

#include <functional>

#include "cdcp/solve.hpp"
#include "certify/lower_bound.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

struct ProofEffort {
  double effort;                         // as Options::effort; 0 gives the quick bounds alone
  std::function<bool()> stop = nullptr;  // polled now and then
};

// Sets lower_bound, bound and certificate, for k new centers. `reached` is the layout's radius in
// the local frame.
void prove_radius(Bounds& bounds, std::size_t k, double reached, const ProofEffort& effort,
                  Cover& cover);

// Raises min_disks, which must be set, if it can, and then sets count_certificate. `radius` is the
// one that was asked for, in the local frame, and k new centers reach it.
void prove_count(Bounds& bounds, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover);

// Sets share_bound, share_argument and share_certificate, for k new centers of this radius in the
// local frame. The cover's analysis holds the share that they reach.
void prove_share(const Model& model, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover);

// Checks what an answer claims against the model, by its certificates alone.
ProofCheck check_proofs(const Model& model, const Cover& claims);

}  // namespace cdcp::detail
