// Where a vertex touches the middle of a side, rounding can push it through, or open a crack. Made
// a vertex of the side too, it touches whatever the rounding.
#pragma once

#include <functional>
#include <span>

#include "geometry/vec.hpp"

namespace cdcp::detail {

// A vertex near the side from a to b, with its neighbours in its own ring.
struct Touch {
  Point a, b;
  Point before, vertex, after;
  double left;  // of the side, in the flat
  bool is_own;  // whether the side is of that ring too
};

struct Joining {
  std::function<double(Point a, Point b)> reach;  // from that side, in the flat
  std::function<bool(const Touch&)> accepts = nullptr;
  std::function<Point(Point)> flatten = [](Point p) { return p; };
};

// Puts vertices into the sides that they touch, and says how many.
std::size_t join_contacts(std::span<Ring* const> rings, const Joining& joining);

// The same between different rings, for a vertex from which its own ring runs along the side.
std::size_t close_seams(std::span<Ring* const> rings, std::function<double(Point, Point)> reach);

template <class Polygons>
std::vector<Ring*> rings_of(Polygons& polygons) {
  std::vector<Ring*> rings;
  for_each_ring(polygons, [&](Ring& ring) { rings.push_back(&ring); });
  return rings;
}

}  // namespace cdcp::detail
