#include "cdcp/io.hpp"

#ifdef CDCP_GDAL_LIBRARY
#include <array>
#include <sstream>
#include <utility>

#include <fmt/format.h>
#include "gis/gdal.hpp"
#include "text/text.hpp"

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

// The projection and its unit, as PROJ words them. Files differ in how they spell one datum.
std::string projection_of(OGRSpatialReferenceH system) {
  char* text = nullptr;
  gdal().OSRExportToProj4(system, &text);
  std::istringstream words(text != nullptr ? text : "");
  gdal().VSIFree(text);
  std::string kept;
  for (std::string word; words >> word;) {
    const std::size_t mark = word.find('=');
    if (io::lists(" +datum +ellps +a +b +rf +R +towgs84 +nadgrids +geoidgrids +geoid_crs +vunits "
                  "+axis +wktext +no_defs ",
                  word.substr(0, mark)))
      continue;
    const std::optional<double> number = io::to_number(word.substr(mark + 1));
    kept += number ? fmt::format("{}={:.8g} ", word.substr(0, mark), *number) : word + " ";
  }
  return kept;
}

// A definition may carry a code that is newer than PROJ's list, or that it no longer agrees with.
bool code_stands_for(const std::string& code, OGRSpatialReferenceH system) {
  const Gdal& g = gdal();
  if (code == "EPSG:4326" && g.OSRIsGeographic(system) != 0) return true;
  OGRSpatialReferenceH listed = g.OSRNewSpatialReference(nullptr);
  const bool agrees = g.OSRSetFromUserInput(listed, code.c_str()) == OGRERR_NONE &&
                      (g.OSRIsSame(listed, system) != 0 || code == "EPSG:3857" ||
                       projection_of(listed) == projection_of(system));
  g.OSRRelease(listed);
  g.CPLErrorReset();
  return agrees;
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
    std::string name = std::string(authority) + ":" + code;
    if (code_stands_for(name, system)) return name;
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
