#include "geometry/simplify.hpp"

#include "geometry/vec.hpp"

namespace cdcp::detail {
namespace {

// Combs and spirals split lopsidedly again and again. Past this depth chains are halved instead.
constexpr int patient_depth = 24;

// Appends the vertices kept from [first, last), where `last` may be the ring's size.
void simplify_chain(const Ring& ring, std::size_t first, std::size_t last, double tolerance,
                    int depth, Simplified& result) {
  const Point a = ring[first];
  const Point b = ring[last % ring.size()];
  std::size_t farthest = first;
  double most = 0;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double distance2 = distance2_to_segment(ring[i], a, b);
    if (distance2 > most) {
      most = distance2;
      farthest = i;
    }
  }
  if (most <= square(tolerance)) {
    result.error = std::max(result.error, std::sqrt(most));
    result.rings.back().push_back(a);
    return;
  }
  const std::size_t split = depth < patient_depth ? farthest : (first + last) / 2;
  simplify_chain(ring, first, split, tolerance, depth + 1, result);
  simplify_chain(ring, split, last, tolerance, depth + 1, result);
}

}  // namespace

double perimeter(const std::vector<Ring>& rings) {
  double length = 0;
  for (const Ring& ring : rings) length += perimeter(ring);
  return length;
}

Simplified simplify(std::span<const Ring> rings, double tolerance, const Pinned& pinned) {
  Simplified result;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    result.rings.emplace_back();
    std::size_t first = 0;
    if (i < pinned.size()) {
      for (const std::size_t pin : pinned[i]) {
        if (pin > first) simplify_chain(rings[i], first, pin, tolerance, 0, result);
        first = pin;
      }
    }
    simplify_chain(rings[i], first, rings[i].size(), tolerance, 0, result);
  }
  return result;
}

}  // namespace cdcp::detail
