// One strip pattern for each center that a place needs, so that each covers the region by itself.
#pragma once

#include <vector>

#include "methods/strips/lattice.hpp"

namespace cdcp::detail {

struct Stack {
  // In a honeycomb each layer stands in the gaps of the one before, a radius away. Otherwise the
  // layers share their rows, and take turns along them.
  bool is_honeycomb;
  Pattern pattern;  // of the first layer
};

// Whether the problem has several layers, and links that reach from one to the next.
bool allows_honeycomb(const Problem& problem);

// The α / r of each layer at which the stack covers the most, and rows are linked.
double layer_spacing(const Problem& problem, bool is_honeycomb);

class Layers {
 public:
  // As for a Lattice.
  Layers(const Problem& problem, const Simplified& outline, Point along);
  Layers(const Layers&) = delete;
  Layers& operator=(const Layers&) = delete;

  // About how many centers lay() gives.
  [[nodiscard]] double count(const Stack& stack, double radius);

  // Bisects for a radius whose count is within the budget. It is `high` if none is.
  [[nodiscard]] double shrink(const Stack& stack, double low, double high, double budget,
                              double precision);

  // Projected, repaired and joined by relays. It may have more than problem.k centers. Its links
  // are those of join_by_relays(), and it is not measured.
  [[nodiscard]] Placement lay(const Stack& stack, double radius);

 private:
  [[nodiscard]] Pattern layer(const Stack& stack, std::uint32_t index) const;

  const Problem& problem_;
  Problem unlinked_;  // of one layer
  Lattice lattice_;
};

}  // namespace cdcp::detail
