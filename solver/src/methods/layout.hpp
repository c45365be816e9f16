// What every method is given and gives back, in the local frame, and the steps that they share.
#pragma once

#include <cstddef>
#include <vector>

#include "geometry/shape.hpp"

namespace cdcp::detail {

struct Problem {
  const Shape& shape;
  std::size_t k;
  double link_ratio;  // ρ
  unsigned threads;
};

struct Layout {
  double radius = infinity;
  std::vector<Point> centers = {};
  std::vector<Link> links = {};
};

// Moves each center to its nearest point of the region. In a convex region that never lengthens a
// distance, so cover and links survive.
void project(const Problem& problem, std::span<Point> centers);

// The least radius at which the centers cover and connect, and a minimum spanning tree.
Layout measure(const Problem& problem, std::vector<Point> centers);

// Reaches exactly k centers by putting the spare ones along links, in O(k). Convex regions only.
void split_links(const Problem& problem, Layout& layout);

// Makes one center of each set that coincide, and mends the tree if there is one.
void merge_duplicates(const Shape& shape, Layout& layout);

}  // namespace cdcp::detail
