// Writes into an answer what can be proven about it: the quick bounds, and then the arguments that
// need a certificate, as far as the effort pays for them. A certificate is checked as it will be
// written before it is believed. The result does not depend on the threads.
#pragma once

#include <functional>

#include "cdcp/solve.hpp"
#include "certify/check.hpp"
#include "certify/lower_bound.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

struct ProofEffort {
  double effort;                         // as Options::effort; 0 gives the quick bounds alone
  std::function<bool()> stop = nullptr;  // polled now and then
};

// Sets budget, lower_bound, bound and certificate, for k new centers. `reached` is the layout's
// radius in the local frame.
void prove_radius(Bounds& bounds, std::size_t k, double reached, const ProofEffort& effort,
                  Cover& cover);

// Raises min_disks, which the quick bounds must have set for count_radius, if it can. Sets
// count_bound and count_certificate. `radius` is at least count_radius, in the local frame, and k
// new centers reach it.
void prove_count(Bounds& bounds, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover);

// Sets problem, budget, share_bound, share_argument and share_certificate, for k new centers of
// this radius in the local frame. The cover's analysis holds the share that they reach.
void prove_share(const Model& model, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover);

}  // namespace cdcp::detail
