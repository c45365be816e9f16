#include "gis/mend.hpp"

#ifdef CDCP_GEOS_LIBRARY
#include <algorithm>
#include <cmath>

#include "gis/geos.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::gis {
namespace {

using Area = Overlay::Area;
using lonlat::for_each_ring;
using lonlat::for_each_side;

// A loop that turns backwards counts against the rest.
double enclosed(const Ring& ring) {
  double twice = 0;
  for_each_side(ring, [&](Point a, Point b) { twice += detail::cross(a - ring[0], b - ring[0]); });
  return std::abs(twice) / 2;
}

bool is_usable(const Polygon& part) {
  bool usable = true;
  for_each_ring(part, [&](const Ring& ring) {
    usable = usable && !ring.empty() && std::all_of(ring.begin(), ring.end(), [](Point p) {
               return std::abs(p.x) <= max_coordinate && std::abs(p.y) <= max_coordinate;
             });
  });
  return usable;
}

// The part with no leap at the antimeridian, or std::nullopt if it goes round a pole.
std::optional<Polygon> flattened(Polygon part, Crs crs) {
  if (crs == Crs::planar) return part;
  bool closes = true;
  const double start = part.outer[0].x;
  for_each_ring(part, [&](Ring& ring) {
    double before = start;
    for (Point& point : ring) {
      if (std::abs(point.x - before) > 180) point.x -= 360 * std::round((point.x - before) / 360);
      before = point.x;
    }
    closes = closes && std::abs(ring.front().x - ring.back().x) <= 180;
  });
  return closes ? std::optional(std::move(part)) : std::nullopt;
}

bool is_accepted(const Polygon& part) {
  try {
    (void)Region(part);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// An overlay drops what has no area, but a Region covers it.
void keep_spikes(const Ring& ring, std::vector<Polygon> filled, std::vector<Polygon>& out) {
  std::optional<Region> kept;
  if (!filled.empty()) kept.emplace(std::move(filled));
  const auto is_lost = [&](Point point) {
    return !kept || lonlat::plane_distance(point, kept->nearest(point)) > 100 * kept->slack(0);
  };
  for_each_side(ring, [&](Point a, Point b) {
    if (a != b && (is_lost(a) || is_lost(b) || is_lost(lonlat::halfway(a, b))))
      out.push_back({{a, b}});
  });
}

// Returns the area in doubt.
double rebuild(const Overlay& overlay, const Polygon& part, Repair& result) {
  // Finding a hole within a hole compares every pair.
  constexpr std::size_t most_nested = 2000;
  const Area outer = overlay.filled(part.outer);
  double doubt = std::abs(overlay.size(outer) - enclosed(part.outer));
  std::vector<Area> holes;
  for (const Ring& ring : part.holes) {
    holes.push_back(overlay.filled(ring));
    doubt += std::abs(overlay.size(holes.back()) - enclosed(ring));
  }
  for (std::size_t i = 0; i < holes.size(); ++i) {
    if (overlay.size(holes[i]) <= overlay.size(outer) || !overlay.covers(holes[i], outer)) continue;
    // The rings are in the wrong order, or else the hole leaves nothing.
    Polygon turned = part;
    const auto largest = std::max_element(
        holes.begin(), holes.end(),
        [&](const Area& a, const Area& b) { return overlay.size(a) < overlay.size(b); });
    std::swap(turned.outer, turned.holes[static_cast<std::size_t>(largest - holes.begin())]);
    return overlay.size(*largest) + rebuild(overlay, turned, result);
  }
  std::vector<bool> strays(holes.size());
  for (std::size_t i = 0; i < holes.size(); ++i) {
    const double size = overlay.size(holes[i]);
    strays[i] = size > 0 && overlay.size(overlay.common(outer, holes[i])) == 0;
    for (std::size_t j = 0; j < holes.size() && holes.size() <= most_nested && !strays[i]; ++j) {
      strays[i] = size > 0 && overlay.size(holes[j]) > size && overlay.covers(holes[j], holes[i]);
    }
  }
  std::vector<Area> cuts;
  double cut_size = 0;
  for (std::size_t i = 0; i < holes.size(); ++i) {
    if (strays[i]) {
      ++result.stray_holes;
      overlay.append_polygons(holes[i].get(), result.parts);
    } else if (overlay.size(holes[i]) > 0) {
      cut_size += overlay.size(holes[i]);
      cuts.push_back(std::move(holes[i]));
    }
  }
  std::vector<Polygon> whole;
  overlay.append_polygons(outer.get(), whole);
  if (cuts.empty()) {
    result.parts.insert(result.parts.end(), whole.begin(), whole.end());
  } else {
    const Area rest = overlay.without(outer, overlay.united(std::move(cuts)));
    doubt += std::abs(overlay.size(outer) - cut_size - overlay.size(rest));
    overlay.append_polygons(rest.get(), result.parts);
  }
  keep_spikes(part.outer, std::move(whole), result.parts);
  return doubt;
}

Area valid_area(const Overlay& overlay, const Polygon& part) {
  Area area = overlay.area_of(part);
  if (overlay.is_valid(area)) return area;
  area = overlay.filled(part.outer);
  for (const Ring& hole : part.holes) area = overlay.without(area, overlay.filled(hole));
  return area;
}

// Takes one area out of many parts.
class Cutter {
 public:
  Cutter(const Overlay& overlay, Area cut)
      : overlay_(overlay), cut_(std::move(cut)), index_(overlay.index_of(cut_)) {}

  [[nodiscard]] Rest rest_of_path(const Line& path) const {
    const Area shape = overlay_.path_of(path);
    if (!overlay_.meets(index_, shape)) return std::nullopt;
    std::vector<Line> lines;
    if (path.size() > 1) overlay_.append_lines(overlay_.without(shape, cut_).get(), lines);
    std::vector<Polygon> pieces;
    for (Line& line : lines) pieces.push_back({std::move(line)});
    return pieces;
  }

  [[nodiscard]] Rest rest_of_area(const Polygon& part) const {
    if (part.outer.size() == 1) return rest_of_path(part.outer);
    const Area area = valid_area(overlay_, part);
    bool is_cut = overlay_.meets(index_, area);
    std::vector<Polygon> pieces;
    if (!overlay_.is_valid(overlay_.area_of(part))) {
      std::vector<Polygon> filled;
      std::vector<Polygon> spikes;
      overlay_.append_polygons(area.get(), filled);
      for_each_ring(part, [&](const Ring& ring) { keep_spikes(ring, filled, spikes); });
      for (const Polygon& spike : spikes) {
        const Rest rest = rest_of_path(spike.outer);
        is_cut = is_cut || rest;
        for (const Polygon& piece : rest.value_or(std::vector{spike})) pieces.push_back(piece);
      }
    }
    if (!is_cut) return std::nullopt;
    overlay_.append_polygons(overlay_.without(area, cut_).get(), pieces);
    return pieces;
  }

 private:
  const Overlay& overlay_;
  Area cut_;
  Overlay::Index index_;
};

// In degrees, each polygon is there on every copy of the world that the parts reach into.
Area union_near(const Overlay& overlay, const std::vector<Polygon>& polygons,
                const std::vector<Polygon>& parts, Crs crs) {
  Box box = detail::box_of(parts[0].outer);
  for (const Polygon& part : parts) box = detail::box_of(part.outer, box);
  std::vector<Area> areas;
  for (const Polygon& polygon : polygons) {
    const std::optional<Polygon> flat = flattened(polygon, crs);
    if (!flat) throw Overlay::Failure{};
    for (const double shift : {0.0, -360.0, 360.0}) {
      Polygon copy = *flat;
      for_each_ring(copy, [&](Ring& ring) {
        for (Point& point : ring) point.x += shift;
      });
      if (detail::overlap(box, detail::box_of(copy.outer)))
        areas.push_back(valid_area(overlay, copy));
      if (crs == Crs::planar) break;
    }
  }
  return overlay.united(std::move(areas));
}

bool precedes(Point a, Point b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); }

Ring sorted_vertices(const std::vector<Polygon>& parts) {
  Ring vertices;
  for_each_ring(
      parts, [&](const Ring& ring) { vertices.insert(vertices.end(), ring.begin(), ring.end()); });
  std::sort(vertices.begin(), vertices.end(), precedes);
  return vertices;
}

}  // namespace

std::optional<Repair> repair(const std::vector<Polygon>& parts, Crs crs) {
  if (!std::all_of(parts.begin(), parts.end(), is_usable) || !has_geos()) return std::nullopt;
  const Overlay overlay;
  Repair result;
  double doubt = 0;
  try {
    for (const Polygon& part : parts) {
      const std::optional<Polygon> flat = flattened(part, crs);
      if (!flat || is_accepted(*flat)) {
        result.parts.push_back(part);
      } else {
        doubt += rebuild(overlay, *flat, result);
      }
    }
  } catch (const Overlay::Failure&) {
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
  double area = 0;
  for (const Polygon& part : result.parts) {
    const Polygon flat = flattened(part, crs).value_or(part);
    area += enclosed(flat.outer);
    for (const Ring& hole : flat.holes) area -= enclosed(hole);
  }
  if (!(area > 0)) return std::nullopt;
  result.change = doubt / area;
  return result;
}

std::optional<std::vector<Polygon>> dissolve(const std::vector<Polygon>& parts, Crs crs,
                                             Sides sides) {
  if (!std::all_of(parts.begin(), parts.end(), is_usable) || !has_geos()) return std::nullopt;
  const Overlay overlay;
  std::vector<Polygon> result;
  try {
    std::vector<Area> areas;
    for (const Polygon& part : parts) {
      Area area = overlay.area_of(part);
      if ((crs == Crs::planar || flattened(part, crs) == part) && overlay.is_valid(area)) {
        areas.push_back(std::move(area));
      } else {
        result.push_back(part);
      }
    }
    overlay.append_polygons(overlay.united(std::move(areas)).get(), result);
  } catch (const Overlay::Failure&) {
    return std::nullopt;
  }
  if (result.size() >= parts.size()) return std::nullopt;
  if (crs == Crs::lonlat && sides == Sides::geodesic) {
    const Ring old = sorted_vertices(parts);
    for (const Point vertex : sorted_vertices(result)) {
      if (!std::binary_search(old.begin(), old.end(), vertex, precedes)) return std::nullopt;
    }
  }
  return result;
}

std::optional<std::vector<Polygon>> cut_at_antimeridian(const Polygon& part) {
  const std::optional<Polygon> flat = is_usable(part) ? flattened(part, Crs::lonlat) : std::nullopt;
  if (!flat || !has_geos()) return std::nullopt;
  const Overlay overlay;
  std::vector<Polygon> pieces;
  try {
    const Area area = valid_area(overlay, *flat);
    for (const double shift : {-360.0, 0.0, 360.0}) {
      const Ring world = {
          {shift - 180, -91}, {shift + 180, -91}, {shift + 180, 91}, {shift - 180, 91}};
      std::vector<Polygon> found;
      overlay.append_polygons(overlay.common(area, overlay.area_of({world})).get(), found);
      for_each_ring(found, [&](Ring& ring) {
        for (Point& point : ring) point.x -= shift;
      });
      pieces.insert(pieces.end(), found.begin(), found.end());
    }
  } catch (const Overlay::Failure&) {
    return std::nullopt;
  }
  return pieces;
}

std::optional<std::vector<Rest>> subtract(const std::vector<Polygon>& parts, bool are_paths,
                                          const std::vector<Polygon>& polygons, Crs crs) {
  if (!std::all_of(parts.begin(), parts.end(), is_usable) || !has_geos()) return std::nullopt;
  std::vector<Polygon> flat;
  for (const Polygon& part : parts) {
    // There and back, a path closes.
    std::optional<Polygon> one =
        flattened(are_paths ? Polygon{detail::there_and_back(part.outer)} : part, crs);
    if (!one) return std::nullopt;
    one->outer.resize(part.outer.size());
    flat.push_back(std::move(*one));
  }
  const Overlay overlay;
  std::vector<Rest> rests;
  try {
    const Cutter cutter(overlay, union_near(overlay, polygons, flat, crs));
    for (const Polygon& part : flat)
      rests.push_back(are_paths ? cutter.rest_of_path(part.outer) : cutter.rest_of_area(part));
  } catch (const Overlay::Failure&) {
    return std::nullopt;
  }
  return rests;
}

}  // namespace cdcp::gis
#else
namespace cdcp::gis {

std::optional<std::vector<Rest>> subtract(const std::vector<Polygon>& /*parts*/, bool /*are_paths*/,
                                          const std::vector<Polygon>& /*polygons*/, Crs /*crs*/) {
  return std::nullopt;
}

std::optional<std::vector<Polygon>> cut_at_antimeridian(const Polygon& /*part*/) {
  return std::nullopt;
}

std::optional<Repair> repair(const std::vector<Polygon>& /*parts*/, Crs /*crs*/) {
  return std::nullopt;
}

std::optional<std::vector<Polygon>> dissolve(const std::vector<Polygon>& /*parts*/, Crs /*crs*/,
                                             Sides /*sides*/) {
  return std::nullopt;
}

}  // namespace cdcp::gis
#endif
