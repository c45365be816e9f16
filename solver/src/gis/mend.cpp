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
    Area area = overlay.filled(flat->outer);
    for (const Ring& hole : flat->holes) area = overlay.without(area, overlay.filled(hole));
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

}  // namespace cdcp::gis
#else
namespace cdcp::gis {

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
