// The memory of L-BFGS (Nocedal, 1980): recent steps, and how the gradient changed over them.
// Single precision is enough for a direction, and halves the cost.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

class Lbfgs {
 public:
  explicit Lbfgs(std::size_t points);

  void forget() { count_ = 0; }
  [[nodiscard]] bool is_empty() const { return count_ == 0; }

  // Ignores a step along which the function is not convex.
  void remember(std::span<const Point> from, std::span<const Point> to,
                std::span<const Point> gradient_from, std::span<const Point> gradient_to);

  // The quasi-Newton step from a place with this gradient.
  void propose(std::span<const Point> gradient, std::span<Point> step);

 private:
  static constexpr std::size_t depth = 6;
  using Vector = std::vector<float>;
  struct Pair {
    Vector step;
    Vector change;
    float curvature = 0;  // step · change
  };

  Pair& recent(std::size_t age) { return pairs_[(newest_ + pairs_.size() - age) % pairs_.size()]; }

  std::array<Pair, depth + 1> pairs_;  // one is being filled
  std::size_t newest_ = 0;
  std::size_t count_ = 0;
  float scale_ = 0;
  Vector work_;
};

}  // namespace cdcp::detail
