#include "certify/cells.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cdcp::detail {

namespace {

// Where dot(p - origin, normal) is not above 0.
struct HalfPlane {
  Point origin;
  Point normal;
  [[nodiscard]] double height(Point p) const { return dot(p - origin, normal); }
};

Ring clipped(const Ring& ring, const HalfPlane& half) {
  Ring kept;
  for_each_side(ring, [&](Point a, Point b) {
    const double from = half.height(a);
    const double to = half.height(b);
    if (from <= 0) kept.push_back(a);
    if ((from < 0 && to > 0) || (from > 0 && to < 0))
      kept.push_back(between(a, b, from / (from - to)));
  });
  return kept;
}

// A side that runs along the border goes to one of the two halves.
Patchwork clipped(const Patchwork& whole, const HalfPlane& half) {
  Patchwork kept;
  for (const Patchwork::Piece& piece : whole.areas) {
    if (Ring ring = clipped(piece.points, half); ring.size() > 2)
      kept.areas.push_back({std::move(ring), piece.density});
  }
  for (Patchwork::Stretch side : whole.sides) {
    const double from = half.height(side.from);
    const double to = half.height(side.to);
    if (from == 0 && to == 0 ? xy_less(half.normal, {}) : from >= 0 && to >= 0) continue;
    if (from > 0 || to > 0)
      (from > 0 ? side.from : side.to) = between(side.from, side.to, from / (from - to));
    kept.sides.push_back(side);
  }
  return kept;
}

class Cutter {
 public:
  using Sites = std::vector<std::uint32_t>;

  Cutter(const Shape& shape, std::span<const Point> centers, std::uint32_t m,
         const std::function<void(const Cell&)>& visit)
      : shape_(shape), centers_(centers), m_(m), visit_(visit) {}

  // `stalled` counts the splits in a row that have left nearly all the sites.
  void split(const Box& box, const Patchwork& within, Sites sites, int depth, int stalled = 0) {
    const std::size_t before = sites.size();
    const Point mid = middle(box);
    if (within.sides.empty() && (shape_.area() == 0 || shape_.sides().winding(mid) <= 0)) return;
    const Ring corners = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    const std::size_t few = m_ + 4;
    const auto is_nearer = [&](std::uint32_t a, std::uint32_t b) {
      const double height = bisector(a, b).height(mid);
      return height != 0 ? height < 0 : a < b;
    };
    // Rounding may leave that order circular, which only a selection by swaps is sure to survive.
    for (std::size_t i = 0; i < std::min(depth < deepest ? m_ : few, sites.size()); ++i)
      std::iter_swap(
          sites.begin() + static_cast<std::ptrdiff_t>(i),
          std::min_element(sites.begin() + static_cast<std::ptrdiff_t>(i), sites.end(), is_nearer));
    const auto is_beaten = [&](std::uint32_t site) {
      return std::all_of(sites.begin(), sites.begin() + m_, [&](std::uint32_t rival) {
        const HalfPlane half = bisector(rival, site);
        return std::all_of(corners.begin(), corners.end(),
                           [&](Point p) { return half.height(p) <= 0; });
      });
    };
    sites.erase(std::remove_if(sites.begin() + m_, sites.end(), is_beaten), sites.end());
    if (depth == deepest) sites.resize(std::min(sites.size(), few));
    stalled = 10 * sites.size() > 9 * before ? stalled + 1 : 0;
    // Borders that run side by side would be followed along their whole length.
    const bool is_stuck =
        stalled > 3 && std::ldexp(1.0, stalled) > square(static_cast<double>(sites.size()));
    if (sites.size() <= few || is_stuck) return resolve(corners, within, sites, 1, 0);
    const Point size = box.max - box.min;
    const Point way = size.x > size.y ? Point{1, 0} : Point{0, 1};
    split({box.min, size.x > size.y ? Point{mid.x, box.max.y} : Point{box.max.x, mid.y}},
          clipped(within, {mid, way}), sites, depth + 1, stalled);
    split({size.x > size.y ? Point{mid.x, box.min.y} : Point{box.min.x, mid.y}, box.max},
          clipped(within, {mid, -1 * way}), sites, depth + 1, stalled);
  }

 private:
  static constexpr int deepest = 90;  // a box is then a few hundred roundings wide

  // On the side of a.
  [[nodiscard]] HalfPlane bisector(std::uint32_t a, std::uint32_t b) const {
    return {0.5 * (centers_[a] + centers_[b]), centers_[b] - centers_[a]};
  }

  void resolve(const Ring& corners, const Patchwork& within, const Sites& sites, std::uint32_t rank,
               std::uint32_t nearest) {
    for (const std::uint32_t site : sites) {
      Ring cell = corners;
      Sites rest;
      std::vector<HalfPlane> borders;
      for (const std::uint32_t other : sites) {
        if (other == site || cell.empty()) continue;
        rest.push_back(other);
        const HalfPlane half = bisector(site, other);
        if (half.normal == Point{} && other < site) cell.clear();
        if (half.normal == Point{} ||
            std::all_of(cell.begin(), cell.end(), [&](Point p) { return half.height(p) < 0; }))
          continue;
        cell = clipped(cell, half);
        borders.push_back(half);
      }
      if (cell.empty()) continue;
      Patchwork piece;
      for (const HalfPlane& half : borders)
        piece = clipped(&half == borders.data() ? within : piece, half);
      const Patchwork& inside = borders.empty() ? within : piece;
      if (rank == m_) visit_({cell, inside, rank == 1 ? site : nearest, site});
      if (rank < m_) resolve(cell, inside, rest, rank + 1, rank == 1 ? site : nearest);
    }
  }

  const Shape& shape_;
  std::span<const Point> centers_;
  std::uint32_t m_;
  const std::function<void(const Cell&)>& visit_;
};

// The fractions of the segment between which it is in the disk round the origin; equal if it is
// not.
std::pair<double, double> chord(Point a, Point b, double radius) {
  const Point step = b - a;
  const double length2 = norm2(step);
  const double room = length2 > 0 ? square(radius) - square(cross(a, step)) / length2 : 0;
  if (room <= 0) return {0, 0};
  const double foot = -dot(a, step) / length2;
  const double half = std::sqrt(room / length2);
  return {std::clamp(foot - half, 0.0, 1.0), std::clamp(foot + half, 0.0, 1.0)};
}

}  // namespace

void for_each_cell(const Shape& shape, const Patchwork& region, const Box& box,
                   std::span<const Point> centers, std::uint32_t m,
                   const std::function<void(const Cell&)>& visit) {
  Cutter::Sites all(centers.size());
  std::iota(all.begin(), all.end(), 0U);
  // Of the centers at one place, only the first m can matter.
  std::stable_sort(all.begin(), all.end(), [&](std::uint32_t a, std::uint32_t b) {
    return xy_less(centers[a], centers[b]);
  });
  Cutter::Sites apart;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i < m || centers[all[i]] != centers[all[i - m]]) apart.push_back(all[i]);
  }
  const Patchwork strip = clipped(clipped(region, {box.min, {-1, 0}}), {box.max, {1, 0}});
  Cutter(shape, centers, m, visit)
      .split(box, clipped(clipped(strip, {box.min, {0, -1}}), {box.max, {0, 1}}), std::move(apart),
             0);
}

double area_in_disk(const Ring& ring, Point center, double radius) {
  double twice = 0;
  if (std::all_of(ring.begin(), ring.end(),
                  [&](Point p) { return norm2(p - center) <= square(radius); })) {
    for_each_side(ring, [&](Point a, Point b) { twice += cross(a - ring[0], b - ring[0]); });
    return twice / 2;
  }
  if (distance2_to_box(center, box_of(ring)) >= square(radius)) return 0;
  const auto sector = [&](Point a, Point b) {
    return square(radius) * std::atan2(cross(a, b), dot(a, b));
  };
  for_each_side(ring, [&](Point from, Point to) {
    const Point a = from - center;
    const Point b = to - center;
    const auto [enter, leave] = chord(a, b, radius);
    if (enter == leave) {
      twice += norm2(a) < square(radius) / 4 ? cross(a, b) : sector(a, b);
      return;
    }
    const Point first = between(a, b, enter);
    const Point last = between(a, b, leave);
    twice +=
        (enter > 0 ? sector(a, first) : 0) + cross(first, last) + (leave < 1 ? sector(last, b) : 0);
  });
  return twice / 2;
}

double length_in_disk(Point from, Point to, Point center, double radius) {
  const auto [enter, leave] = chord(from - center, to - center, radius);
  return (leave - enter) * norm(to - from);
}

}  // namespace cdcp::detail
