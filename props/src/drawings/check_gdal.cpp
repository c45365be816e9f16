// GDAL and its GEOS as judges of a map. They are linked here, and the library is not asked.
#include "drawings/drawings.hpp"
#include "family/violation.hpp"

#ifdef CDCP_JUDGE_BY_GDAL
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>

#include <array>
#include <cmath>
#include <memory>

namespace cdcp::props {
namespace {

template <class Handle, class Release>
auto held(Handle handle, Release release) {
  return std::unique_ptr<std::remove_pointer_t<Handle>, Release>(handle, release);
}

// With some room, since a mast may stand on the outline.
bool is_deep_in(OGRGeometryH area, Point place, double room) {
  const auto point = held(OGR_G_CreateGeometry(wkbPoint), OGR_G_DestroyGeometry);
  OGR_G_SetPoint_2D(point.get(), 0, place.x, place.y);
  return OGR_G_Contains(area, point.get()) != 0 &&
         OGR_G_Distance(held(OGR_G_Boundary(area), OGR_G_DestroyGeometry).get(), point.get()) >
             room;
}

}  // namespace

bool is_valid_to_geos(const Polygon& polygon) {
  const auto area = held(OGR_G_CreateGeometry(wkbPolygon), OGR_G_DestroyGeometry);
  for (std::size_t i = 0; i <= polygon.holes.size(); ++i) {
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
    for (const Point p : i == 0 ? polygon.outer : polygon.holes[i - 1])
      OGR_G_AddPoint_2D(ring, std::remainder(p.x - polygon.outer[0].x, 360), p.y);
    OGR_G_AddGeometryDirectly(area.get(), ring);
  }
  OGR_G_CloseRings(area.get());
  CPLSetErrorHandler(CPLQuietErrorHandler);
  return OGR_G_IsValid(area.get()) != 0;
}

bool check_by_gdal(std::string text, Format format, const Cover& cover, double room) {
  static const bool registered = (GDALAllRegister(), true);
  const char* path = format == Format::kml ? "/vsimem/judged.kml" : "/vsimem/judged.geojson";
  VSIFCloseL(VSIFileFromMemBuffer(path, reinterpret_cast<GByte*>(text.data()), text.size(), 0));
  const std::array<const char*, 2> drivers = {format == Format::kml ? "LIBKML" : "GeoJSON",
                                              nullptr};
  const auto map =
      held(GDALOpenEx(path, GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr), GDALClose);
  require(registered && map != nullptr, "GDAL cannot open the map: {}", CPLGetLastErrorMsg());
  std::size_t points = 0;
  for (int i = 0; i < GDALDatasetGetLayerCount(map.get()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(map.get(), i);
    while (const auto feature = held(OGR_L_GetNextFeature(layer), OGR_F_Destroy)) {
      OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
      require(shape != nullptr && OGR_G_IsEmpty(shape) == 0,
              "GDAL finds a feature with no geometry");
      OGREnvelope box;
      OGR_G_GetEnvelope(shape, &box);
      require(std::max(-box.MinX, box.MaxX) <= 180 && std::max(-box.MinY, box.MaxY) <= 90,
              "a shape is off the Earth");
      points += OGR_G_GetDimension(shape) == 0 ? 1 : 0;
      const int kind = OGR_F_GetFieldIndex(feature.get(), "kind");
      if (OGR_L_GetName(layer) != std::string_view("Forbidden ground") &&
          (kind < 0 || OGR_F_GetFieldAsString(feature.get(), kind) != std::string_view("avoid")))
        continue;
      require(OGR_G_IsValid(shape) != 0, "GEOS finds forbidden ground invalid: {}",
              CPLGetLastErrorMsg());
      for (const Point center : std::span(cover.centers).subspan(cover.existing)) {
        if (is_deep_in(shape, center, room))
          throw Violation{"the map shows a new center in forbidden ground", center};
      }
    }
  }
  require(points == cover.centers.size() + cover.unused.size(), "GDAL finds {} sites", points);
  return true;
}

}  // namespace cdcp::props
#else
bool cdcp::props::is_valid_to_geos(const Polygon& /*polygon*/) { return false; }
bool cdcp::props::check_by_gdal(std::string /*text*/, Format /*format*/, const Cover& /*cover*/,
                                double /*room*/) {
  return false;
}
#endif
