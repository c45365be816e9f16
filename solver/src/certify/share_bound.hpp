// The bound by multipliers, on the share of weighted points that new centers can cover. Each point
// is granted 1 − λ of its weight, and the rest is split among the new centers that it needs. So no
// layout covers more than the grants and the k heaviest loads, whatever the λ (Lagrangian
// relaxation). The best λ give the bound of the linear program. Links only rule out far sites.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "certify/proof_work.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

inline constexpr std::uint32_t whole_multiplier = 65535;  // λ = 1

[[nodiscard]] inline bool takes_multipliers(const Problem& problem) {
  return problem.shape.kind() == Region::Kind::points;
}

// Whether a bound on the share shows that the problem's own is out of reach.
[[nodiscard]] inline bool falls_short(const Problem& problem, double share) {
  return share < problem.demand.share - 1e-9;
}

// The most that problem.k new centers cover. There must be a multiplier for each point.
double most_share(const Problem& problem, std::span<const std::uint32_t> multipliers,
                  double radius);

// Multipliers that bring that as close as they can to the share that a layout has `reached`.
std::vector<std::uint32_t> share_multipliers(const Problem& problem, double radius, double reached,
                                             const ProofWork& effort);

struct ShareProof {
  double radius = 0;
  std::size_t disks = 0;  // fewer fall short at that radius
  std::vector<std::uint32_t> multipliers = {};
};

// For the problem's share: a radius between `floor` and `reached` at which problem.k fall short,
// and the count that a radius needs if problem.k are enough. Zero if none is found.
ShareProof share_radius(const Problem& problem, double floor, double reached,
                        const ProofWork& effort);
ShareProof share_count(const Problem& problem, double radius, const ProofWork& effort);

}  // namespace cdcp::detail
