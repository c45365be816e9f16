// GEOS's overlays on our own polygons, loaded on first use. Only for builds with CDCP_GEOS_LIBRARY.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <vector>

#include "cdcp/point.hpp"
#include "support/shared_library.hpp"

namespace cdcp::gis {

struct Geos : detail::SharedLibrary {
  Geos() : SharedLibrary({CDCP_GEOS_LIBRARY}) {}

  CDCP_IMPORT(GEOS_init_r);
  CDCP_IMPORT(GEOS_finish_r);
  CDCP_IMPORT(GEOSArea_r);
  CDCP_IMPORT(GEOSCoordSeq_copyFromBuffer_r);
  CDCP_IMPORT(GEOSCoordSeq_copyToBuffer_r);
  CDCP_IMPORT(GEOSCoordSeq_getSize_r);
  CDCP_IMPORT(GEOSCovers_r);
  CDCP_IMPORT(GEOSDifference_r);
  CDCP_IMPORT(GEOSGeomTypeId_r);
  CDCP_IMPORT(GEOSGeom_createCollection_r);
  CDCP_IMPORT(GEOSGeom_createLineString_r);
  CDCP_IMPORT(GEOSGeom_createLinearRing_r);
  CDCP_IMPORT(GEOSGeom_createPointFromXY_r);
  CDCP_IMPORT(GEOSGeom_createPolygon_r);
  CDCP_IMPORT(GEOSGeom_destroy_r);
  CDCP_IMPORT(GEOSGeom_getCoordSeq_r);
  CDCP_IMPORT(GEOSGetExteriorRing_r);
  CDCP_IMPORT(GEOSGetGeometryN_r);
  CDCP_IMPORT(GEOSGetInteriorRingN_r);
  CDCP_IMPORT(GEOSGetNumGeometries_r);
  CDCP_IMPORT(GEOSGetNumInteriorRings_r);
  CDCP_IMPORT(GEOSIntersection_r);
  CDCP_IMPORT(GEOSMakeValidParams_create_r);
  CDCP_IMPORT(GEOSMakeValidParams_destroy_r);
  CDCP_IMPORT(GEOSMakeValidParams_setKeepCollapsed_r);
  CDCP_IMPORT(GEOSMakeValidParams_setMethod_r);
  CDCP_IMPORT(GEOSMakeValidWithParams_r);
  CDCP_IMPORT(GEOSPrepare_r);
  CDCP_IMPORT(GEOSPreparedGeom_destroy_r);
  CDCP_IMPORT(GEOSPreparedIntersects_r);
  CDCP_IMPORT(GEOSUnaryUnion_r);
  CDCP_IMPORT(GEOSisEmpty_r);
  CDCP_IMPORT(GEOSisValid_r);
};

// Check complete() before making an Overlay.
const Geos& geos();

// For one thread. Its areas must not outlive it. Any operation may throw Overlay::Failure.
class Overlay {
 public:
  struct Failure {};
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(GEOSGeometry* area) const { geos().GEOSGeom_destroy_r(context, area); }
    void operator()(const GEOSPreparedGeometry* index) const {
      geos().GEOSPreparedGeom_destroy_r(context, index);
    }
  };
  using Area = std::unique_ptr<GEOSGeometry, Destroy>;
  using Index = std::unique_ptr<const GEOSPreparedGeometry, Destroy>;  // its area must outlive it

  Overlay() : context_(geos().GEOS_init_r()) {}
  Overlay(const Overlay&) = delete;
  ~Overlay() { geos().GEOS_finish_r(context_); }

  // No ring may be empty. The result need not be valid.
  [[nodiscard]] Area area_of(const Polygon& polygon) const;
  // A line, or a point if the path has no length.
  [[nodiscard]] Area path_of(const Line& path) const;
  // All that the ring winds round, as a valid area.
  [[nodiscard]] Area filled(const Ring& ring) const;
  [[nodiscard]] Area united(std::vector<Area> areas) const;
  [[nodiscard]] Area common(const Area& a, const Area& b) const;
  [[nodiscard]] Area without(const Area& a, const Area& b) const;

  [[nodiscard]] Index index_of(const Area& area) const;
  [[nodiscard]] bool meets(const Index& a, const Area& b) const;
  [[nodiscard]] bool is_valid(const Area& area) const;
  [[nodiscard]] bool covers(const Area& a, const Area& b) const;
  [[nodiscard]] double size(const Area& area) const;
  void append_polygons(const GEOSGeometry* area, std::vector<Polygon>& out) const;
  void append_lines(const GEOSGeometry* lines, std::vector<Line>& out) const;

 private:
  [[nodiscard]] Area own(GEOSGeometry* area) const;
  [[nodiscard]] Area linear_ring(Ring ring) const;
  [[nodiscard]] Ring points_of(const GEOSGeometry* ring) const;

  GEOSContextHandle_t context_;
};

}  // namespace cdcp::gis
