// Where a vertex touches the middle of a side, projecting can push it through. These make such a
// vertex a vertex of the side too, so that the rings touch there whatever the rounding.
#pragma once

#include "cdcp/point.hpp"

namespace cdcp::lonlat {

// For a projected polygon: every vertex within `reach` of a side.
void join_near_contacts(Polygon& polygon, double reach);

// For a polygon in degrees: every vertex that lies on a side as a map draws it, straight in
// longitude and latitude, or between that line and the geodesic.
void join_drawn_contacts(Polygon& polygon, double middle_longitude);

// Whether such a map shows its sides crossing, and not just touching. Joining would then cut ground
// off. False for a polygon round a pole, which no such map shows.
bool crosses_as_drawn(Polygon polygon, double middle_longitude);

}  // namespace cdcp::lonlat
