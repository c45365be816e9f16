#include <cmath>
#include <limits>
#include <numbers>

#include "baselines/baselines.hpp"
#include "cdcp/verify.hpp"

namespace cdcp::bench {
namespace {

constexpr int bisections = 24;

struct Placement {
  bool upright;   // rows run along y
  Point offset;   // from the middle of the region's box, in pitches and in rows
  double margin;  // grid points within this many pitches of the region are moved onto it
};

std::vector<Point> grid(const Region& region, const Placement& placement, double pitch) {
  const Box box = region.bounds();
  const Point middle = {(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2};
  const double rise = pitch * std::numbers::sqrt3 / 2;
  const double width = box.max.x - box.min.x;
  const double height = box.max.y - box.min.y;
  const int columns = static_cast<int>((placement.upright ? height : width) / pitch / 2) + 2;
  const int rows = static_cast<int>((placement.upright ? width : height) / rise / 2) + 2;
  std::vector<Point> points;
  for (int row = -rows; row <= rows; ++row) {
    for (int column = -columns; column <= columns; ++column) {
      const double along = (column + placement.offset.x + (row % 2 == 0 ? 0 : 0.5)) * pitch;
      const double across = (row + placement.offset.y) * rise;
      const Point point = placement.upright ? Point{middle.x + across, middle.y + along}
                                            : Point{middle.x + along, middle.y + across};
      const Point inside = region.nearest(point);
      if (std::hypot(inside.x - point.x, inside.y - point.y) <= placement.margin * pitch) {
        points.push_back(inside);
      }
    }
  }
  return points;
}

// The fullest grid of at most k points that a bisection on the pitch comes across.
std::vector<Point> fullest_grid(const Region& region, const Placement& placement, std::size_t k) {
  double fine = std::sqrt(region.area() / static_cast<double>(k)) / 2;
  double coarse = 2 * region.diameter();
  std::vector<Point> fullest = {region.parts().front().outer.front()};
  for (int i = 0; i < bisections; ++i) {
    const double pitch = std::sqrt(fine * coarse);
    const std::vector<Point> points = grid(region, placement, pitch);
    (points.size() > k ? fine : coarse) = pitch;
    if (points.size() <= k && points.size() >= fullest.size()) fullest = points;
  }
  return fullest;
}

}  // namespace

std::vector<Point> hexagonal_grid(const Region& region, std::size_t k, const Options& options) {
  const auto measure = [&](const std::vector<Point>& centers) {
    return verify(region, centers, std::nullopt, options.link_ratio, 1);
  };
  std::vector<Point> best;
  double least = std::numeric_limits<double>::infinity();
  for (const bool upright : {false, true}) {
    for (const Point offset : {Point{0, 0}, Point{0.5, 0}, Point{0.25, 0.5}}) {
      // The widest margin keeps every point whose hexagon can meet the region.
      for (const double margin : {0.0, 0.25, std::numbers::inv_sqrt3}) {
        const std::vector<Point> centers = fullest_grid(region, {upright, offset, margin}, k);
        if (const double radius = measure(centers).needed_radius; radius < least) {
          least = radius;
          best = centers;
        }
      }
    }
  }
  while (best.size() < k) best.push_back(region.nearest(measure(best).worst_gap));
  return best;
}

}  // namespace cdcp::bench
