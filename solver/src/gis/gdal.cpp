#include "cdcp/io.hpp"

#ifdef CDCP_GDAL_LIBRARY
#include <array>
#include <utility>

#include "gis/gdal.hpp"

namespace cdcp::gis {
namespace {

using Setting = std::pair<const char*, const char*>;
constexpr std::array settings = {
    Setting{"GML_DOWNLOAD_WFS_SCHEMA", "NO"},   Setting{"GML_SKIP_RESOLVE_ELEMS", "ALL"},
    Setting{"GML_FETCH_ALL_GEOMETRIES", "YES"}, Setting{"GML_REGISTRY", "/vsimem/cdcp-no-registry"},
    Setting{"SPATIALITE_LOAD", "NO"},           Setting{"OGR_SQLITE_LOAD_EXTENSIONS", nullptr}};

CPLHTTPResult* refuse_fetch(const char* /*url*/, CSLConstList /*options*/,
                            GDALProgressFunc /*progress*/, void* /*progress_data*/,
                            CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/, void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(gdal().VSICalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = gdal().VSIStrdup("cdcp opens no URL");
  return result;
}

}  // namespace

const Gdal& gdal() {
  static const Gdal library = [] {
    Gdal loaded;
    if (loaded.complete()) loaded.OSRSetPROJEnableNetwork(0);
    return loaded;
  }();
  return library;
}

Confinement::Confinement() {
  const Gdal& g = gdal();
  for (const auto& [key, value] : settings) {
    const char* old = g.CPLGetThreadLocalConfigOption(key, nullptr);
    old_settings_.push_back(old != nullptr ? std::optional<std::string>(old) : std::nullopt);
    g.CPLSetThreadLocalConfigOption(key, value);
  }
  g.CPLPushErrorHandler(g.CPLQuietErrorHandler);
  g.CPLHTTPPushFetchCallback(refuse_fetch, nullptr);
  g.CPLErrorReset();
}

Confinement::~Confinement() {
  const Gdal& g = gdal();
  g.CPLHTTPPopFetchCallback();
  g.CPLPopErrorHandler();
  for (std::size_t i = 0; i < settings.size(); ++i) {
    g.CPLSetThreadLocalConfigOption(settings[i].first,
                                    old_settings_[i] ? old_settings_[i]->c_str() : nullptr);
  }
}

std::string name_of(OGRSpatialReferenceH system) {
  if (system == nullptr) return {};
  const Gdal& g = gdal();
  const char* authority = g.OSRGetAuthorityName(system, nullptr);
  const char* code = g.OSRGetAuthorityCode(system, nullptr);
  if (authority != nullptr && code != nullptr &&
      (std::string_view(authority) == "EPSG" || std::string_view(authority) == "ESRI")) {
    return std::string(authority) + ":" + code;
  }
  char* text = nullptr;
  const std::array<const char*, 3> options = {"FORMAT=WKT2_2018", "MULTILINE=NO", nullptr};
  g.OSRExportToWktEx(system, &text, options.data());
  const std::string definition = text != nullptr ? text : "";
  g.VSIFree(text);
  // A GeoPackage has stand-ins for a system that is not known.
  return definition.find("[\"Undefined ") < 10 ? "" : definition;
}

}  // namespace cdcp::gis

bool cdcp::has_gdal() { return gis::gdal().complete(); }
#else
bool cdcp::has_gdal() { return false; }
#endif
