// Repairs and dissolves polygons with GEOS. Without GEOS, nothing is changed.
//
// Degrees are treated as a plane, so a ring round a pole is left as it is.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp::gis {

struct Repair {
  std::vector<Polygon> parts;
  double change = 0;            // the area that is in doubt, as a share of the whole
  std::size_t stray_holes = 0;  // those outside their polygon, which became parts
};

// Rebuilds each part that Region refuses. A loop is filled, whichever way it turns, holes are cut
// from their outer ring, and spikes stay. std::nullopt if that cannot be done.
std::optional<Repair> repair(const std::vector<Polygon>& parts, Crs crs);

// Valid pieces of a polygon in degrees, none of which crosses the antimeridian. std::nullopt if it
// goes round a pole.
std::optional<std::vector<Polygon>> cut_at_antimeridian(const Polygon& part);

// The union in fewer parts, or std::nullopt if no parts merge. Parts with spikes or no area are
// left as they are, and so are geodesic sides that cross.
std::optional<std::vector<Polygon>> dissolve(const std::vector<Polygon>& parts, Crs crs,
                                             Sides sides);

// What is left of a part: its pieces, or std::nullopt if that is all of it.
using Rest = std::optional<std::vector<Polygon>>;

// Takes the polygons, with their outlines, out of each valid part. If `are_paths`, the outer ring
// of a part or a piece is a line or a point. std::nullopt if that cannot be done.
std::optional<std::vector<Rest>> subtract(const std::vector<Polygon>& parts, bool are_paths,
                                          const std::vector<Polygon>& polygons, Crs crs);

}  // namespace cdcp::gis
