#include "gis/reproject.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "gis/systems.hpp"
#include "lonlat/earth.hpp"
#include "lonlat/tracer.hpp"

namespace cdcp::gis {
namespace {

Point middle_of(Point a, Point b, Crs crs, Sides sides) {
  if (crs == Crs::planar) return lonlat::halfway(a, b);
  if (sides == Sides::straight) {
    return {std::remainder(a.x + lonlat::eastward(a, b) / 2, 360), (a.y + b.y) / 2};
  }
  const lonlat::Course side = lonlat::course(a, b);
  return lonlat::travel(a, {side.length / 2, side.azimuth});
}

class Mover {
 public:
  Mover(const Space& from, const Space& to)
      : from_(from),
        to_(to),
        same_system_(from.crs == to.crs && from.system == to.system),
        out_(same_system_ ? "" : from.system),
        in_(same_system_ ? "" : to.system) {}

  void move_points(Ring& points) const {
    if (same_system_) return;
    if (from_.crs == Crs::lonlat) check_degrees(points);
    out_.to_wgs84(points);
    in_.from_wgs84(points);
  }

  // Halves every side that strays, level by level, since conversions are cheaper in bulk.
  void move_path(Ring& path, bool closed, Sides sides) {
    constexpr int most_levels = 16;
    const bool same_way =
        from_.crs == to_.crs && (to_.crs == Crs::lonlat ? sides == to_.sides : same_system_);
    if (same_way || path.size() < 2) return move_points(path);
    if (from_.crs == Crs::lonlat) check_degrees(path);
    if (closed && path.front() != path.back()) path.push_back(path.front());
    Ring moved = path;
    move_points(moved);
    std::vector<bool> in_doubt(path.size() - 1, true);
    for (int level = 0; level < most_levels; ++level) {
      Ring halves;
      for (std::size_t i = 0; i < in_doubt.size(); ++i) {
        if (in_doubt[i]) halves.push_back(middle_of(path[i], path[i + 1], from_.crs, sides));
      }
      if (halves.empty()) break;
      Ring moved_halves = halves;
      move_points(moved_halves);
      Ring finer = {path[0]};
      Ring moved_finer = {moved[0]};
      std::vector<bool> still_in_doubt;
      for (std::size_t i = 0, half = 0; i < in_doubt.size(); half += in_doubt[i++] ? 1 : 0) {
        const bool splits =
            in_doubt[i] && strays(moved[i], moved_halves[half], moved[i + 1], level);
        if (splits) {
          count_vertex();
          finer.push_back(halves[half]);
          moved_finer.push_back(moved_halves[half]);
        }
        finer.push_back(path[i + 1]);
        moved_finer.push_back(moved[i + 1]);
        still_in_doubt.insert(still_in_doubt.end(), splits ? 2 : 1, splits);
      }
      path = std::move(finer);
      moved = std::move(moved_finer);
      in_doubt = std::move(still_in_doubt);
    }
    path = std::move(moved);
  }

 private:
  static void check_degrees(const Ring& points) {
    for (const Point point : points) lonlat::canonical(point);
  }

  [[nodiscard]] double distance(Point a, Point b) const {
    return to_.crs == Crs::planar ? lonlat::plane_distance(a, b) : lonlat::course(a, b).length;
  }

  // A long side may be an S, which is true at its middle, so its first halving is not in question.
  [[nodiscard]] bool strays(Point a, Point half, Point b, int level) const {
    const double length = distance(a, b);
    return (level == 0 && length > 10'000) ||
           distance(half, middle_of(a, b, to_.crs, to_.sides)) > std::max(5e-4, 5e-8 * length);
  }

  void count_vertex() {
    if (++added_ <= max_vertices) return;
    throw InputError(
        InputError::Kind::limit,
        fmt::format("converting the sides takes more than the limit of {} vertices", max_vertices));
  }

  const Space& from_;
  const Space& to_;
  bool same_system_;
  Conversion out_, in_;
  std::size_t added_ = 0;
};

}  // namespace

void reproject(Shapes& shapes, const Space& from, const Space& to) {
  Mover mover(from, to);
  mover.move_points(shapes.points);
  for (NamedLine& line : shapes.lines) mover.move_path(line.points, false, from.sides);
  for (Feature& feature : shapes.features) {
    const Sides sides = std::exchange(feature.sides, std::nullopt).value_or(from.sides);
    lonlat::for_each_ring(feature.parts, [&](Ring& ring) { mover.move_path(ring, true, sides); });
  }
}

}  // namespace cdcp::gis
