// The formats that GDAL reads for us. It sees only copies in memory, and one driver for each.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <memory>
#include <utility>

#include "io/readers.hpp"
#include "io/screen.hpp"
#include "text/text.hpp"

#ifdef CDCP_GDAL_LIBRARY
#include "gis/gdal.hpp"
#endif

namespace cdcp::io {
namespace {

struct Driver {
  std::string_view extension, title;
  const char* driver;  // null for an archive
};

constexpr std::array kinds = {Driver{"shp", "a shapefile", "ESRI Shapefile"},
                              Driver{"gpkg", "a GeoPackage", "GPKG"},
                              Driver{"fgb", "a FlatGeobuf file", "FlatGeobuf"},
                              Driver{"gpx", "GPX", "GPX"},
                              Driver{"gml", "GML", "GML"},
                              Driver{"topojson", "TopoJSON", "TopoJSON"},
                              Driver{"kmz", "a KMZ file", nullptr},
                              Driver{"zip", "a zip archive", nullptr}};

#ifdef CDCP_GDAL_LIBRARY
using gis::gdal;

template <typename Handle, typename Free>
auto owned(Handle handle, Free release) {
  return std::unique_ptr<std::remove_pointer_t<Handle>, Free>(handle, release);
}

// A folder in GDAL's memory. The bytes that are put there must outlive it.
class Folder {
 public:
  Folder() : path_(fmt::format("/vsimem/cdcp-{}", ++count_)) {}
  Folder(const Folder&) = delete;
  ~Folder() { gdal().VSIRmdirRecursive(path_.c_str()); }

  std::string put(std::string_view extension, std::string_view bytes) {
    const std::string path = fmt::format("{}/layer.{}", path_, extension);
    auto* data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));  // it is only read
    if (VSILFILE* file = gdal().VSIFileFromMemBuffer(path.c_str(), data, bytes.size(), 0))
      gdal().VSIFCloseL(file);
    return path;
  }

 private:
  static inline std::atomic<std::size_t> count_ = 0;
  std::string path_;
};

[[noreturn]] void refuse_damaged(const Driver& kind) {
  std::string cause = printable(gdal().CPLGetLastErrorMsg()).substr(0, 200);
  if (cause.find("/vsi") != std::string::npos) cause.clear();
  throw InputError(printable(fmt::format("this looks like {}, but is damaged or unusual{}{}",
                                         kind.title, cause.empty() ? "" : ": ", cause)));
}

Point point_of(OGRGeometryH geometry, int index) {
  const Point point = {gdal().OGR_G_GetX(geometry, index), gdal().OGR_G_GetY(geometry, index)};
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
    throw InputError(InputError::Kind::coordinate, "a coordinate is not finite");
  }
  return point;
}

Ring path_of(OGRGeometryH geometry, Contents& layer) {
  Ring path;
  const int count = gdal().OGR_G_GetPointCount(geometry);
  for (int i = 0; i < count; ++i) layer.append(path, point_of(geometry, i), nullptr);
  return path;
}

void add_geometry(OGRGeometryH geometry, Contents& layer) {
  const gis::Gdal& g = gdal();
  if (geometry == nullptr || g.OGR_G_IsEmpty(geometry) != 0) return;
  const OGRwkbGeometryType type = g.OGR_GT_Flatten(g.OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint) return layer.add_point(point_of(geometry, 0));
  if (type == wkbLineString) return layer.add_line(path_of(geometry, layer));
  Polygon polygon;
  for (int i = 0; i < g.OGR_G_GetGeometryCount(geometry); ++i) {
    OGRGeometryH member = g.OGR_G_GetGeometryRef(geometry, i);
    if (type != wkbPolygon && type != wkbTriangle) {
      add_geometry(member, layer);
    } else if (Ring ring = path_of(member, layer); !ring.empty()) {
      layer.add_ring(polygon, std::move(ring));
    }
  }
  if (!polygon.outer.empty()) layer.add_polygon(std::move(polygon));
}

void add_feature(OGRFeatureH feature, Contents& layer, OGRSpatialReferenceH system) {
  constexpr double arc_step = 0.25;  // degrees; a chord is then within 3e-6 of the radius
  const gis::Gdal& g = gdal();
  Properties properties;
  for (int i = 0; i < g.OGR_F_GetFieldCount(feature); ++i) {
    properties.see(g.OGR_Fld_GetNameRef(g.OGR_F_GetFieldDefnRef(feature, i)),
                   g.OGR_F_GetFieldAsString(feature, i));
  }
  const std::size_t before = layer.shape_count();
  for (int i = 0; i < g.OGR_F_GetGeomFieldCount(feature); ++i) {
    OGRGeometryH geometry = g.OGR_F_GetGeomFieldRef(feature, i);
    if (geometry == nullptr) continue;
    if (OGRSpatialReferenceH own = g.OGR_G_GetSpatialReference(geometry);
        own != nullptr && own != system) {
      layer.name_system(gis::name_of(own), nullptr);
    }
    if (g.OGR_G_HasCurveGeometry(geometry, 0) == 0) {
      add_geometry(geometry, layer);
    } else {
      layer.tally("features with curves are followed by chords", properties.name);
      add_geometry(
          owned(g.OGR_G_GetLinearGeometry(geometry, arc_step, nullptr), g.OGR_G_DestroyGeometry)
              .get(),
          layer);
    }
  }
  if (layer.shape_count() == before && g.OGR_F_GetGeomFieldCount(feature) > 0) {
    layer.tally("features with an empty geometry or none are skipped", properties.name);
  }
  layer.end_feature(properties);
}

void read_layer(OGRLayerH source, const Driver& kind, std::size_t file_size, Contents& contents) {
  const gis::Gdal& g = gdal();
  Contents layer({}, contents.wanted);
  layer.allow_for(file_size);
  layer.source.format = Format::gdal;
  layer.source.sides = kind.extension == "gpx" ? Sides::geodesic : Sides::straight;
  OGRSpatialReferenceH system = g.OGR_L_GetSpatialRef(source);
  layer.name_system(gis::name_of(system), nullptr);
  g.CPLErrorReset();
  // A view in a database can make up rows without end.
  std::size_t rows_left = file_size;
  while (const auto feature = owned(g.OGR_L_GetNextFeature(source), g.OGR_F_Destroy)) {
    if (rows_left-- == 0 || g.CPLGetLastErrorType() >= CE_Failure) refuse_damaged(kind);
    add_feature(feature.get(), layer, system);
    g.CPLErrorReset();
  }
  if (g.CPLGetLastErrorType() >= CE_Failure) refuse_damaged(kind);
  // TopoJSON has no systems, and is in degrees unless it was projected for drawing.
  const auto in_degrees = [](const Ring& ring) {
    return std::all_of(ring.begin(), ring.end(),
                       [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 90.001; });
  };
  if (kind.extension == "topojson" && layer.source.crs_name.empty() && in_degrees(layer.points) &&
      std::all_of(layer.features.begin(), layer.features.end(),
                  [&](const Feature& one) { return in_degrees(one.parts[0].outer); }) &&
      std::all_of(layer.lines.begin(), layer.lines.end(),
                  [&](const NamedLine& one) { return in_degrees(one.points); })) {
    layer.source.crs = Crs::lonlat;
    layer.source.notes.emplace_back(
        "TopoJSON is taken to be in degrees; if it is not, use --crs planar");
  }
  layer.settle();
  contents.absorb(std::move(layer));
}

// GDAL holds all of a TopoJSON file as a tree.
void charge_tree(std::string_view bytes, const Driver& kind, Contents& contents) {
  if (kind.extension != "topojson") return;
  constexpr std::size_t number = 90;
  constexpr std::size_t array = 200;
  constexpr std::size_t object = 800;
  std::size_t size = 0;
  for (const char c : bytes) size += c == ',' ? number : c == '[' ? array : c == '{' ? object : 0;
  if (size <= std::max(contents.allowance(), std::size_t{256} << 20)) return;
  throw InputError(
      InputError::Kind::foreign_format,
      convert_it("TopoJSON, past the limit of what can be read in proportion to its size",
                 contents.file_name));
}

void read_dataset(std::string_view bytes, const Driver& kind, const ReadOptions& options,
                  Contents& contents) {
  const gis::Gdal& g = gdal();
  static const bool registered = (g.GDALAllRegister(), true);
  (void)registered;
  contents.allow_for(bytes.size());
  charge_tree(bytes, kind, contents);
  if (kind.extension == "gml") screen_gml(bytes);
  if (kind.extension == "fgb") screen_flatgeobuf(bytes);
  std::array<std::optional<std::string>, 4> sidecars;
  Folder folder;
  const std::string path = folder.put(kind.extension, bytes);
  if (kind.extension == "shp") {
    constexpr std::array extensions = {"shx", "dbf", "prj", "cpg"};
    for (std::size_t i = 0; i < extensions.size() && options.sidecar; ++i) {
      sidecars[i] = options.sidecar(extensions[i]);
      if (sidecars[i]) folder.put(extensions[i], *sidecars[i]);
    }
    if (!sidecars[0])
      throw InputError("a shapefile needs its .shx file beside it, or in one zip with it");
    if (!sidecars[2])
      contents.source.notes.emplace_back(
          "the shapefile has no .prj file, so its system is not known; name it with --crs");
  }
  const std::array<const char*, 2> drivers = {kind.driver, nullptr};
  const std::array<const char*, 4> for_gml = {"WRITE_GFS=NO", "DOWNLOAD_SCHEMA=NO",
                                              "XSD=/vsimem/cdcp-no-schema", nullptr};
  const auto dataset =
      owned(g.GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(),
                         kind.extension == "gml" ? for_gml.data() : nullptr, nullptr),
            g.GDALClose);
  if (!dataset) refuse_damaged(kind);
  for (int i = 0; i < g.GDALDatasetGetLayerCount(dataset.get()); ++i) {
    OGRLayerH layer = g.GDALDatasetGetLayer(dataset.get(), i);
    // These repeat the tracks and the routes.
    if (kind.extension == "gpx" && std::string_view(g.OGR_L_GetName(layer)).ends_with("_points"))
      continue;
    read_layer(layer, kind, bytes.size(), contents);
  }
}

// The members of a zip file, of which no more than max_file_size are ever unpacked.
class Archive {
 public:
  Archive(std::string_view bytes, const Driver& kind)
      : kind_(kind), root_("/vsizip/" + folder_.put("zip", bytes)) {
    const auto list = owned(gdal().VSIReadDirRecursive(root_.c_str()), gdal().CSLDestroy);
    if (!list) refuse_damaged(kind);
    for (char** name = list.get(); *name != nullptr; ++name) names_.emplace(lower(*name), *name);
  }

  // By their names in lower case.
  [[nodiscard]] const std::map<std::string, std::string>& names() const { return names_; }

  std::optional<std::string> unpack(const std::string& name) {
    const gis::Gdal& g = gdal();
    const auto found = names_.find(name);
    if (found == names_.end()) return std::nullopt;
    const std::string path = root_ + "/" + found->second;
    VSIStatBufL status;
    if (g.VSIStatL(path.c_str(), &status) != 0) refuse_damaged(kind_);
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size > bytes_left_) {
      throw InputError(
          InputError::Kind::limit,
          fmt::format("unzipped, the file is larger than the limit of {} MB", max_file_size >> 20));
    }
    bytes_left_ -= size;
    std::string bytes(size, '\0');
    g.CPLErrorReset();
    const auto file = owned(g.VSIFOpenL(path.c_str(), "rb"), g.VSIFCloseL);
    if (!file || g.VSIFReadL(bytes.data(), 1, size, file.get()) != size ||
        g.CPLGetLastErrorType() >= CE_Failure) {
      refuse_damaged(kind_);
    }
    return bytes;
  }

 private:
  const Driver& kind_;
  Folder folder_;
  std::string root_;
  std::map<std::string, std::string> names_;
  std::size_t bytes_left_ = max_file_size;
};

void read_archive(std::string_view bytes, const Driver& kind, Contents& contents) {
  Archive archive(bytes, kind);
  // Tables and plain JSON beside a map are most often its attributes or its description.
  bool has_map = false;
  for (const std::string_view extensions :
       {" kml shp gpkg fgb gpx gml geojson topojson wkt poly ", " json csv tsv "}) {
    const bool skips = has_map;
    for (const auto& entry : archive.names()) {
      const std::string& name = entry.first;
      const std::size_t dot = name.rfind('.') + 1;
      const bool is_metadata =
          name.starts_with("__macosx/") || name.substr(name.rfind('/') + 1).starts_with('.');
      if (dot == 0 || is_metadata || !lists(extensions, name.substr(dot))) continue;
      if (skips) {
        contents.tally("other files in the archive are skipped", entry.second);
        continue;
      }
      has_map = true;
      const ReadOptions options = {
          .prefer = contents.prefer, .sidecar = [&](std::string_view extension) {
            return archive.unpack(name.substr(0, dot) + std::string(extension));
          }};
      try {
        const std::string member = *archive.unpack(name);
        if (member.starts_with("PK\3\4"))
          throw InputError("an archive within an archive is not read; unzip it");
        contents.absorb(read_layers(member, contents.wanted, options));
      } catch (const InputError& error) {
        const bool is_foreign = error.kind() == InputError::Kind::foreign_format;
        throw InputError(is_foreign ? InputError::Kind::other : error.kind(),
                         fmt::format("{}: {}", quoted(entry.second), error.cause()), error.place());
      }
    }
  }
  if (!has_map)
    throw InputError(
        "the archive holds no map or table that can be read; unzip it, and give one file");
}
#endif

}  // namespace

void read_with_gdal([[maybe_unused]] std::string_view bytes, std::string_view extension,
                    [[maybe_unused]] const ReadOptions& options,
                    [[maybe_unused]] Contents& contents) {
  const Driver& kind = *std::find_if(kinds.begin(), kinds.end(),
                                     [&](const Driver& one) { return one.extension == extension; });
#ifdef CDCP_GDAL_LIBRARY
  if (has_gdal()) {
    const gis::Confinement confined;
    return kind.driver == nullptr ? read_archive(bytes, kind, contents)
                                  : read_dataset(bytes, kind, options, contents);
  }
#endif
  const std::string title = fmt::format("{}, which needs GDAL, and this cdcp lacks it", kind.title);
  // ogr2ogr writes one layer of a GPX file at a time.
  const std::string way = extension == "zip"   ? "/vsizip/"
                          : extension == "gpx" ? "-sql 'SELECT * FROM tracks' "
                                               : "";
  throw InputError(InputError::Kind::foreign_format, convert_it(title, way + options.name));
}

}  // namespace cdcp::io
