#include "cdcp/region.hpp"

#include <utility>

#include "geometry/hull.hpp"
#include "geometry/shape.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp {
namespace {

std::vector<Polygon> only(Polygon polygon) {
  std::vector<Polygon> parts;
  parts.push_back(std::move(polygon));
  return parts;
}

}  // namespace

Region::Region(Ring outline) : Region(Polygon{std::move(outline)}) {}

Region::Region(Polygon polygon) : Region(only(std::move(polygon))) {}

Region::Region(std::vector<Polygon> parts) : Region(std::move(parts), Kind::area) {}

Region::Region(std::vector<Polygon> parts, Kind kind)
    : shape_(std::make_shared<const detail::Shape>(std::move(parts), kind)) {}

Region Region::of_lines(const std::vector<Line>& lines) {
  if (lines.empty()) throw InputError(InputError::Kind::empty, "there are no lines to cover");
  std::vector<Polygon> parts;
  for (const Line& line : lines) parts.push_back({detail::there_and_back(line)});
  return {std::move(parts), Kind::lines};
}

Region Region::of_points(std::span<const Point> points) {
  if (points.empty()) throw InputError(InputError::Kind::empty, "there are no points to cover");
  std::vector<Polygon> parts;
  for (const Point p : points) parts.push_back({{p}});
  return {std::move(parts), Kind::points};
}

Region::Kind Region::kind() const { return shape_->kind(); }

Region Region::hull_of(std::span<const Point> points) {
  if (points.empty())
    throw InputError(InputError::Kind::empty, "the region is empty: it has no vertices");
  for (std::size_t i = 0; i < points.size(); ++i) detail::check_coordinates(points[i], "vertex", i);
  const detail::Frame frame(detail::box_of(points));
  Ring local;
  local.reserve(points.size());
  for (const Point p : points) local.push_back(frame.to_local(p));
  Ring hull = detail::convex_hull(local);
  for (Point& p : hull) p = frame.to_world(p);
  return Region(std::move(hull));
}

Region Region::hull() const {
  Ring hull = shape_->hull();
  for (Point& p : hull) p = shape_->frame().to_world(p);
  return Region(std::move(hull));
}

const std::vector<Polygon>& Region::parts() const { return shape_->parts(); }

std::size_t Region::vertex_count() const { return shape_->vertex_count(); }

bool Region::is_convex() const { return shape_->convex() != nullptr; }

double Region::area() const {
  return shape_->frame().to_world(shape_->frame().to_world(shape_->area()));
}

double Region::diameter() const { return shape_->frame().to_world(shape_->calipers().diameter); }

Box Region::bounds() const { return shape_->bounds(); }

Point Region::nearest(Point point) const {
  detail::check_coordinates(point, "point", 0);
  if (shape_->size() == 0) return parts()[0].outer[0];
  const Point local = shape_->frame().to_local_clamped(point);
  const Point nearest = detail::Locator(*shape_).nearest(local);
  return nearest == local ? point : shape_->frame().to_world(nearest);
}

double Region::slack(double radius) const {
  return detail::relative_slack * radius + detail::slack_ulps * shape_->ulp();
}

}  // namespace cdcp
