// Fits a layout to a dented outline by a few dozen steps of the search's descent. It is
// deterministic, and takes no account of the seed, the effort or the clock.
#pragma once

#include <optional>

#include "methods/search/descent.hpp"

namespace cdcp::detail {

class Settler {
 public:
  // The problem must suit patterns.
  explicit Settler(const Problem& problem) : problem_(problem) {}

  // Any centers in the region, moved and then measured. The result may be worse. `radius` is about
  // what they need, and `steps` how many evaluations to spend.
  [[nodiscard]] Placement settle(std::vector<Point> centers, double radius, double steps);

 private:
  Problem problem_;
  Options options_;
  Run run_{options_};
  double unit_ = 0;
  std::optional<Terrain> terrain_;  // kept while the radius stays near the unit
};

}  // namespace cdcp::detail
