// Measures a layout by geodesics, where the projection would overstate its lengths.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cdcp/lonlat.hpp"
#include "lonlat/point_tree.hpp"

namespace cdcp::lonlat {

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

}  // namespace cdcp::lonlat
