// The water between the parts of a region, which a link or a disk has to span. Parts that touch are
// one island, so a region in one piece has no straits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/side_tree.hpp"

namespace cdcp::detail {

// The shortest way from one island to another.
struct Strait {
  Point from;
  Point to;
  double width;
};

// The straits of a minimum spanning tree of the islands, widest first. `island` numbers the island
// of each ring, with numbers below the count of rings.
std::vector<Strait> find_straits(const SideTree& tree, std::span<const std::uint32_t> island);

// The same where each island is a point.
std::vector<Strait> straits_between(std::span<const Point> points);

}  // namespace cdcp::detail
