// What a layout serves, and where it is weak.
#pragma once

#include <span>

#include "cdcp/analysis.hpp"
#include "certify/gaps.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

struct Analysing {
  double radius;
  double link_ratio;
  bool with_share;
  bool with_nearest = false;
};

// Whether answers and verdicts have their analysis unasked.
inline bool is_always_analysed(const Siting& siting) {
  return siting.survive > 0 || siting.backup > 0 || siting.max_hops || siting.share ||
         !siting.weights.empty();
}

// As Analysis::uncovered lists them.
std::vector<Point> places_left(const Model& model, std::vector<Gap> gaps);

// `given` are the centers in use, in the user's coordinates. Spare links and gains are left as they
// are.
void analyse(const Model& model, std::span<const Point> given,
             std::span<const std::uint32_t> unused, const Analysing& how, Analysis& analysis);

}  // namespace cdcp::detail
