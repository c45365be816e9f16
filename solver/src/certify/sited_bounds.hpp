// The lower bounds of a constrained problem, for any number of new centers. They take more work
// than the quick ones, so that is done once. docs/methods.md has the proofs.
#pragma once

#include <vector>

#include "certify/lower_bound.hpp"

namespace cdcp::detail {

class SitedBounds {
 public:
  // Does not look at problem.k.
  explicit SitedBounds(const Problem& problem);

  // It never grows with k, nor with one more existing site. For k = 0 there must be one.
  [[nodiscard]] LowerBound at(std::size_t k) const;

 private:
  [[nodiscard]] LowerBound by_unlinked_disks(std::size_t disks) const;
  [[nodiscard]] LowerBound by_nearby_sites(std::size_t k) const;

  Problem problem_;
  double out_of_reach_ = 0;              // of the ground and the fixed centers together
  double out_of_fixed_reach_ = 0;        // of the fixed centers alone
  std::vector<double> fixed_distances_;  // from the region, ascending
  std::vector<double> packing_;          // [m]: some m + 2 points of the region are this far apart
};

}  // namespace cdcp::detail
