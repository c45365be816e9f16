// A few centers of a large layout, with all that a descent on them alone has to see: the centers
// round them, which are held still, and the part of the region that they answer for. Lengths are in
// the search's units. Like the terrain, it is only a guide.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

// The places within about `reach` of some points, as a bitmap. It is empty by default.
class Zone {
 public:
  Zone() = default;
  Zone(std::span<const Point> points, double reach);

  [[nodiscard]] bool contains(Point p) const {
    const Point at = scale_ * (p - origin_);
    return at.x >= 0 && at.y >= 0 && at.x < columns_ && at.y < rows_ &&
           cells_[static_cast<int>(at.y) * columns_ + static_cast<int>(at.x)];
  }

 private:
  Point origin_;
  double scale_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<bool> cells_;
};

struct Patch {
  std::vector<Point> held;
  // For each held center, the first of those that the rest of the layout links it to.
  std::vector<std::uint32_t> leader;
  // Where networks must survive, how it links them: the held centers, and then further nodes.
  std::vector<Link> outer;
  std::size_t networks = 1;  // that the patch's centers may form
  Zone zone;                 // corners count only here
  std::vector<Line> shores;  // the outline within the zone
  Box arena;                 // holds all of these
};

}  // namespace cdcp::detail
