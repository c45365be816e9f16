// The separator bound, for one network among allowed points. A layout holds a site of each
// witness's disk, and of each set that parts the sites of two witnesses (after Buchanan and others,
// doi 10.1287/ijoc.2014.0619). Weights on those rows prove a count, as in the dual of their
// program.
//
// Certificates are in the local frame. Finding one depends only on the arguments.
#pragma once

#include <string>

#include "cdcp/solve.hpp"
#include "certify/proof_work.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

[[nodiscard]] inline bool takes_separators(const Problem& problem) {
  return problem.ground.is_discrete() && problem.rule.networks == 1 && problem.demand.share == 1;
}

struct RowCount {
  std::size_t disks = 0;
  std::string fault = {};  // of a row that is not one
};

// The new centers that the certificate proves its radius to need. Its places must be in the shape,
// and its sites within `tolerance` of allowed points. Throws TooCostly.
RowCount count_by_rows(const Problem& problem, const Certificate& certificate, double tolerance);

struct SeparatorProof {
  double disks = 0;  // before it is rounded up
  Certificate certificate = {};

  // With room for the rounding of the weights.
  [[nodiscard]] std::size_t count() const {
    return static_cast<std::size_t>(std::ceil(std::max(0.0, disks * (1 - 2e-4) - 0.005)));
  }
};

// Looks for a proof that the radius needs `wanted` new centers, or else as many as it can.
SeparatorProof separator_count(const Problem& problem, std::size_t wanted, double radius,
                               const ProofWork& effort);

// Looks for a radius between `floor` and `reached` that needs more than problem.k. Its certificate
// is empty if it finds none.
Certificate separator_radius(const Problem& problem, double floor, double reached,
                             const ProofWork& effort);

}  // namespace cdcp::detail
