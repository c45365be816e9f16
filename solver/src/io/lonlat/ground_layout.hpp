// Measures a layout by geodesics, where the projection would overstate its lengths.
#pragma once

#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "cdcp/lonlat.hpp"
#include "io/lonlat/point_tree.hpp"

namespace cdcp::io {

// Union-find.
class Groups {
 public:
  explicit Groups(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0U);
  }

  // The least member of the group.
  std::uint32_t find(std::uint32_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  // False if the ends were in one group already.
  bool join(Link link) {
    const std::uint32_t a = find(link.from);
    const std::uint32_t b = find(link.to);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<std::uint32_t> parent_;
};

struct Gap {
  double radius;
  Point in_plane;
};

class GroundLayout {
 public:
  explicit GroundLayout(std::span<const Point> centers);

  [[nodiscard]] std::vector<Link> spanning_tree() const;

  // The point of the region that is farthest from all centers, to within `accuracy`. `guess` is a
  // point of region.plane(). Gives up if a pile of centers makes the search too long.
  [[nodiscard]] std::optional<Gap> worst_gap(const GeoRegion& region, Point guess,
                                             double accuracy) const;

 private:
  class GapSearch;

  std::vector<Link> repeats_;          // from the first center at a place to each other one there
  std::vector<std::uint32_t> center_;  // for each site, the first center at its place
  std::vector<Site> sites_;
  std::optional<PointTree> tree_;
};

}  // namespace cdcp::io
