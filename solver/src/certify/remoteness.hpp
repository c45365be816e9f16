// How far a region is from its ground and its sites, and its points from each other: what bounds
// ask whatever the count. Each figure is found when it is first needed, and is sure to be reached.
#pragma once

#include <optional>
#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

class Remoteness {
 public:
  // The problem must outlive it.
  explicit Remoteness(const Problem& problem) : problem_(problem) {}

  // Of the farthest place from the ground and the fixed centers together.
  double from_all();
  // Of the farthest place from the fixed centers, or from the gateways. There must be one.
  double from_fixed() { return from_first(problem_.fixed.size(), from_fixed_); }
  double from_gateways() { return from_first(problem_.rule.gateways, from_gateways_); }
  // Of each fixed center from the region, ascending.
  const std::vector<double>& of_fixed();
  // Some `count` points of the region are this far apart; 0 unless that is over `floor`.
  double between(std::size_t count, double floor);

 private:
  double from_first(std::size_t count, std::optional<double>& known) const;

  const Problem& problem_;
  std::optional<double> from_all_, from_fixed_, from_gateways_, outline_length_;
  std::vector<double> of_fixed_;
  Ring points_;                     // the last one that the traversal took comes first
  std::vector<double> distances2_;  // of each from those taken
  std::vector<double> apart_;       // [m]: some m + 2 points are this far apart
};

}  // namespace cdcp::detail
