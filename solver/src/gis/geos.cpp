#include "cdcp/io.hpp"

#ifdef CDCP_GEOS_LIBRARY
#include <algorithm>

#include "gis/geos.hpp"

namespace cdcp::gis {
namespace {

static_assert(sizeof(Point) == 2 * sizeof(double), "GEOS copies rings as arrays of doubles");

std::vector<GEOSGeometry*> released(std::vector<Overlay::Area>& areas) {
  std::vector<GEOSGeometry*> result;
  result.reserve(areas.size());
  for (Overlay::Area& area : areas) result.push_back(area.release());
  return result;
}

}  // namespace

const Geos& geos() {
  static const Geos library;
  return library;
}

Overlay::Area Overlay::own(GEOSGeometry* area) const {
  if (area == nullptr) throw Failure{};
  return {area, {context_}};
}

Overlay::Area Overlay::linear_ring(Ring ring) const {
  while (ring.size() < 4 || ring.front() != ring.back()) ring.push_back(ring.front());
  GEOSCoordSequence* points = geos().GEOSCoordSeq_copyFromBuffer_r(
      context_, &ring[0].x, static_cast<unsigned>(ring.size()), 0, 0);
  if (points == nullptr) throw Failure{};
  return own(geos().GEOSGeom_createLinearRing_r(context_, points));
}

Overlay::Area Overlay::area_of(const Polygon& polygon) const {
  Area outer = linear_ring(polygon.outer);
  std::vector<Area> holes;
  for (const Ring& hole : polygon.holes) holes.push_back(linear_ring(hole));
  return own(geos().GEOSGeom_createPolygon_r(context_, outer.release(), released(holes).data(),
                                             static_cast<unsigned>(holes.size())));
}

Overlay::Area Overlay::path_of(const Line& path) const {
  if (std::count(path.begin(), path.end(), path[0]) == std::ssize(path))
    return own(geos().GEOSGeom_createPointFromXY_r(context_, path[0].x, path[0].y));
  GEOSCoordSequence* points = geos().GEOSCoordSeq_copyFromBuffer_r(
      context_, &path[0].x, static_cast<unsigned>(path.size()), 0, 0);
  if (points == nullptr) throw Failure{};
  return own(geos().GEOSGeom_createLineString_r(context_, points));
}

Overlay::Area Overlay::filled(const Ring& ring) const {
  const Geos& g = geos();
  Area area = area_of({ring});
  if (is_valid(area)) return area;
  GEOSMakeValidParams* how = g.GEOSMakeValidParams_create_r(context_);
  g.GEOSMakeValidParams_setMethod_r(context_, how, GEOS_MAKE_VALID_STRUCTURE);
  g.GEOSMakeValidParams_setKeepCollapsed_r(context_, how, 0);
  GEOSGeometry* valid = g.GEOSMakeValidWithParams_r(context_, area.get(), how);
  g.GEOSMakeValidParams_destroy_r(context_, how);
  return own(valid);
}

Overlay::Area Overlay::united(std::vector<Area> areas) const {
  const Area all = own(geos().GEOSGeom_createCollection_r(context_, GEOS_GEOMETRYCOLLECTION,
                                                          released(areas).data(),
                                                          static_cast<unsigned>(areas.size())));
  return own(geos().GEOSUnaryUnion_r(context_, all.get()));
}

Overlay::Area Overlay::common(const Area& a, const Area& b) const {
  return own(geos().GEOSIntersection_r(context_, a.get(), b.get()));
}

Overlay::Area Overlay::without(const Area& a, const Area& b) const {
  return own(geos().GEOSDifference_r(context_, a.get(), b.get()));
}

Overlay::Index Overlay::index_of(const Area& area) const {
  Index index(geos().GEOSPrepare_r(context_, area.get()), {context_});
  if (!index) throw Failure{};
  return index;
}

bool Overlay::meets(const Index& a, const Area& b) const {
  const char found = geos().GEOSPreparedIntersects_r(context_, a.get(), b.get());
  if (found > 1) throw Failure{};
  return found == 1;
}

bool Overlay::is_valid(const Area& area) const {
  return geos().GEOSisValid_r(context_, area.get()) == 1;
}

bool Overlay::covers(const Area& a, const Area& b) const {
  return geos().GEOSCovers_r(context_, a.get(), b.get()) == 1;
}

double Overlay::size(const Area& area) const {
  double value = 0;
  if (geos().GEOSArea_r(context_, area.get(), &value) == 0) throw Failure{};
  return value;
}

Ring Overlay::points_of(const GEOSGeometry* ring) const {
  const GEOSCoordSequence* points = geos().GEOSGeom_getCoordSeq_r(context_, ring);
  unsigned count = 0;
  geos().GEOSCoordSeq_getSize_r(context_, points, &count);
  if (count == 0) throw Failure{};
  Ring result(count);
  geos().GEOSCoordSeq_copyToBuffer_r(context_, points, &result[0].x, 0, 0);
  return result;
}

void Overlay::append_polygons(const GEOSGeometry* area, std::vector<Polygon>& out) const {
  const Geos& g = geos();
  if (g.GEOSisEmpty_r(context_, area) != 0) return;
  const int type = g.GEOSGeomTypeId_r(context_, area);
  if (type == GEOS_POLYGON) {
    out.push_back({points_of(g.GEOSGetExteriorRing_r(context_, area))});
    for (int i = 0; i < g.GEOSGetNumInteriorRings_r(context_, area); ++i) {
      out.back().holes.push_back(points_of(g.GEOSGetInteriorRingN_r(context_, area, i)));
    }
  } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
    for (int i = 0; i < g.GEOSGetNumGeometries_r(context_, area); ++i) {
      append_polygons(g.GEOSGetGeometryN_r(context_, area, i), out);
    }
  }
}

void Overlay::append_lines(const GEOSGeometry* lines, std::vector<Line>& out) const {
  const Geos& g = geos();
  if (g.GEOSisEmpty_r(context_, lines) != 0) return;
  const int type = g.GEOSGeomTypeId_r(context_, lines);
  if (type == GEOS_LINESTRING) out.push_back(points_of(lines));
  if (type != GEOS_MULTILINESTRING && type != GEOS_GEOMETRYCOLLECTION) return;
  for (int i = 0; i < g.GEOSGetNumGeometries_r(context_, lines); ++i)
    append_lines(g.GEOSGetGeometryN_r(context_, lines, i), out);
}

}  // namespace cdcp::gis

bool cdcp::has_geos() { return gis::geos().complete(); }
#else
bool cdcp::has_geos() { return false; }
#endif
