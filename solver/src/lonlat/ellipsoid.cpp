#include "lonlat/ellipsoid.hpp"

#include <fmt/format.h>

#include "geometry/hull.hpp"
#include "geometry/shape.hpp"
#include "lonlat/ground_layout.hpp"
#include "lonlat/traced_area.hpp"

namespace cdcp::lonlat {
namespace {

class Ellipsoid final : public detail::Surface {
 public:
  explicit Ellipsoid(const GeoRegion& region) : Surface(region.plane()), region_(region) {}

  [[nodiscard]] bool is_plane() const override { return false; }
  [[nodiscard]] Point to_plane(Point p) const override { return region_.to_plane(p); }
  [[nodiscard]] Point from_plane(Point p) const override { return region_.to_lonlat(p); }
  [[nodiscard]] std::span<const Point> given_points() const override { return region_.points(); }
  [[nodiscard]] double length(Point a, Point b) const override {
    return course(canonical(a), canonical(b)).length;
  }
  [[nodiscard]] double slack(double /*radius*/) const override { return region_.tolerance(); }
  [[nodiscard]] double side_error() const override { return region_.side_error(); }
  [[nodiscard]] double noise() const override { return geodesic_noise; }
  [[nodiscard]] bool has_geodesic_sides() const override {
    return region_.sides() == Sides::geodesic;
  }
  [[nodiscard]] double scale_within(double reach) const override { return max_scale_within(reach); }

  [[nodiscard]] InputError placed(const InputError& error) const override {
    if (!error.place()) return error;
    const std::vector<Polygon>& parts = plane().parts();
    if (error.kind() != InputError::Kind::not_convex || parts.size() > 1 || !parts[0].holes.empty())
      return error.at(from_plane(*error.place()));
    // In the plane, a point that only follows a geodesic may seem the deepest of a dent.
    Ring ring = parts[0].outer;
    for (Point& vertex : ring) vertex = from_plane(vertex);
    return error.at(detail::deepest_dent(ring, offset_from_geodesic));
  }

  // Its polygons and lines have the same kind of sides as the region.
  Traced trace(Siting& siting) const override {
    Tracer tracer(from_plane({}), chord_share * region_.tolerance(), region_.sides());
    Traced traced;
    const auto take_in = [&](Point p) {
      traced.reach = std::max(traced.reach, plane_distance({}, p));
    };
    const auto trace_polygon = [&](Polygon& polygon, const char* what, std::size_t index) {
      try {
        const TracedArea area = trace_area({polygon}, tracer);
        polygon = area.plane.parts()[0];
        traced = {std::max(traced.reach, area.reach), std::max(traced.side_error, area.side_error)};
      } catch (const InputError& error) {
        throw error.saying(fmt::format("{} {}: {}", what, index, error.cause()));
      }
    };
    const detail::Shape& shape = detail::Shape::of(plane());
    for (const Point p : shape.hull()) take_in(shape.frame().to_world(p));
    for (std::size_t i = 0; i < siting.allowed.polygons.size(); ++i)
      trace_polygon(siting.allowed.polygons[i], "allowed polygon", i);
    for (Line& line : siting.allowed.lines) {
      line = tracer.trace(detail::there_and_back(std::move(line)));
      line.resize(std::min(line.size(), line.size() / 2 + 1));
      std::for_each(line.begin(), line.end(), take_in);
    }
    for (auto* sites : {&siting.gateways, &siting.existing, &siting.allowed.points}) {
      for (cdcp::Site& site : *sites) take_in(site.place = to_plane(site.place));
    }
    // The projection tears what lies far from all allowed ground, and that forbids nothing.
    const double allowed_reach = siting.allowed.anywhere ? 3 * max_reach : traced.reach;
    std::vector<Polygon> near;
    for (std::size_t i = 0; i < siting.avoid.size(); ++i) {
      if (is_beyond(allowed_reach, siting.avoid[i].outer)) continue;
      trace_polygon(near.emplace_back(std::move(siting.avoid[i])), "avoided polygon", i);
    }
    siting.avoid = std::move(near);
    traced.side_error = std::max(traced.side_error, tracer.error());
    return traced;
  }

  // At a distance d from the middle, the ground has at least 1 - d²/6R² of the plane's area. On a
  // convex surface a disk, and what it adds to a linked disk, are no larger than in the plane
  // (Toponogov's theorem).
  [[nodiscard]] double least_area() const override {
    double moment = 0;  // the integral of d²; parts that overlap only make it larger
    double perimeter = 0;
    for_each_ring(plane().parts(), [&](const Ring& ring) {
      perimeter += detail::perimeter(ring);
      for_each_side(ring, [&](Point a, Point b) {
        moment +=
            detail::cross(a, b) / 12 * (detail::norm2(a) + detail::dot(a, b) + detail::norm2(b));
      });
    });
    return std::max(0.0, plane().area() - moment / (6 * polar_radius * polar_radius) -
                             perimeter * (side_error() + geodesic_noise));
  }

  void correct(std::span<const Point> centers, double scale, Verdict& verdict) const override {
    // Of the tolerance, measuring may use this share; the sides' error takes the rest.
    const double accuracy = 0.1 * region_.tolerance();
    scale = std::max(scale, region_.max_scale());
    if ((scale - 1) * std::max(verdict.cover_radius, verdict.longest_link) <= accuracy) return;
    const GroundLayout layout(centers);
    if (!verdict.links.empty()) verdict.links = layout.spanning_tree();
    // Failing that, the projection's radius stands, which is never too small.
    if (const std::optional<Gap> gap = layout.worst_gap(region_, verdict.worst_gap, accuracy)) {
      verdict.cover_radius = gap->radius;
      verdict.worst_gap = gap->in_plane;
    }
  }

 private:
  // No degree is longer than this, so no point of the ring is farther from its first than `way`.
  [[nodiscard]] bool is_beyond(double reach, const Ring& ring) const {
    constexpr double longest_degree = 111'700;
    double way = 0;
    for_each_side(ring, [&](Point a, Point b) {
      way += longest_degree * std::hypot(eastward(canonical(a), canonical(b)), b.y - a.y);
    });
    return !ring.empty() && plane_distance({}, to_plane(ring[0])) - way > reach;
  }

  GeoRegion region_;
};

}  // namespace

std::unique_ptr<const detail::Surface> ellipsoid_of(const GeoRegion& region) {
  return std::make_unique<const Ellipsoid>(region);
}

}  // namespace cdcp::lonlat
