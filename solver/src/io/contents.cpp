#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/readers.hpp"
#include "io/text.hpp"

namespace cdcp::io {
namespace {

std::string too_many(Wanted wanted) {
  return wanted == Wanted::outlines
             ? fmt::format("more than the limit of {} vertices", max_vertices)
             : fmt::format("more than the limit of {} points", max_disks);
}

std::size_t open_size(const Ring& ring) {
  return ring.size() > 1 && ring.front() == ring.back() ? ring.size() - 1 : ring.size();
}

}  // namespace

void Contents::fail(const char* place, std::string_view cause) const {
  const auto offset = static_cast<std::size_t>(place - text.data());
  throw InputError(fmt::format("line {}: {}", line_at(text, offset), cause));
}

double Contents::coordinate(std::string_view token, const char* place) const {
  const std::optional<double> value = to_number(token);
  if (!value) fail(place, fmt::format("{} is not a number", quoted(token)));
  if (!std::isfinite(*value)) {
    fail(place, fmt::format("the coordinate {} is {}, not a finite number", quoted(token),
                            std::isnan(*value) ? "NaN" : "infinity"));
  }
  return *value;
}

void Contents::append(Ring& positions, Point point, const char* place) const {
  // One more than the limit may be the vertex that closes a ring.
  if (positions.size() > (wanted == Wanted::outlines ? max_vertices : max_disks)) {
    fail(place, too_many(wanted));
  }
  positions.push_back(point);
}

void Contents::add_ring(Polygon& polygon, Ring ring) {
  if (wanted == Wanted::outlines) vertex_count_ += open_size(ring);
  if (vertex_count_ > max_vertices) throw InputError(too_many(wanted));
  if (polygon.outer.empty()) {
    polygon.outer = std::move(ring);
  } else if (wanted == Wanted::outlines) {
    polygon.holes.push_back(std::move(ring));
  }
}

void Contents::add_polygon(Polygon polygon) {
  ++polygon_count;
  if (wanted == Wanted::outlines) parts_.push_back(std::move(polygon));
}

void Contents::add_point(Point point) {
  ++point_count;
  if (wanted != Wanted::points) return;
  if (points.size() == max_disks) throw InputError(too_many(wanted));
  points.push_back(point);
}

void Contents::end_feature(std::string_view name, std::string_view id) {
  name = trim(name);
  if (!parts_.empty()) {
    features.push_back({std::exchange(parts_, {}), printable(name), printable(id)});
  }
  // A name that many points share would tell none apart, and copying it would not be linear.
  if (!name.empty() && points.size() == first_point_ + 1) {
    names.resize(first_point_);
    names.push_back(printable(name));
  }
  first_point_ = points.size();
}

}  // namespace cdcp::io
