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
#include "gis/systems.hpp"
#include "io/whole.hpp"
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

Point point_of(OGRGeometryH geometry, int index, const Contents& layer) {
  const Point point = {gdal().OGR_G_GetX(geometry, index), gdal().OGR_G_GetY(geometry, index)};
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) {
    throw InputError(InputError::Kind::coordinate, "a coordinate is not finite");
  }
  return layer.north_first.value_or(false) ? Point{point.y, point.x} : point;
}

Ring path_of(OGRGeometryH geometry, Contents& layer) {
  Ring path;
  const int count = gdal().OGR_G_GetPointCount(geometry);
  for (int i = 0; i < count; ++i) layer.append(path, point_of(geometry, i, layer), nullptr);
  return path;
}

void add_geometry(OGRGeometryH geometry, Contents& layer) {
  const gis::Gdal& g = gdal();
  if (geometry == nullptr || g.OGR_G_IsEmpty(geometry) != 0) return;
  const OGRwkbGeometryType type = g.OGR_GT_Flatten(g.OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint) return layer.add_point(point_of(geometry, 0, layer));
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

void add_feature(OGRFeatureH feature, const char* id_column, Contents& layer,
                 OGRSpatialReferenceH system) {
  constexpr double arc_step = 0.25;  // degrees; a chord is then within 3e-6 of the radius
  const gis::Gdal& g = gdal();
  const FileSettings& settings = layer.options.settings;
  Properties properties = layer.new_properties();
  if (properties.keeps_all && *id_column != '\0')
    properties.all.emplace_back(id_column, std::to_string(g.OGR_F_GetFID(feature)));
  for (int i = 0; i < g.OGR_F_GetFieldCount(feature); ++i) {
    properties.see(g.OGR_Fld_GetNameRef(g.OGR_F_GetFieldDefnRef(feature, i)),
                   g.OGR_F_GetFieldAsString(feature, i));
  }
  const std::size_t before = layer.shape_count();
  for (int i = 0; i < g.OGR_F_GetGeomFieldCount(feature); ++i) {
    OGRGeometryH geometry = g.OGR_F_GetGeomFieldRef(feature, i);
    if (!settings.geometry.empty()) {
      const char* column = g.OGR_GFld_GetNameRef(g.OGR_F_GetGeomFieldDefnRef(feature, i));
      if (!is_named(column, settings.geometry) && settings.geometry != std::to_string(i + 1))
        continue;
      layer.source.reading.columns = {printable(column)};
    }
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
  if (layer.shape_count() == before && g.OGR_F_GetGeomFieldCount(feature) > 0 &&
      settings.x.empty()) {
    layer.skip("features with an empty geometry or none are skipped", properties.name);
  }
  layer.end_feature(properties);
}

bool has_layers(std::string_view extension) {
  return lists(" gpkg gpx gml topojson kml ", extension);
}

void read_layer(OGRLayerH source, const Driver& kind, std::size_t file_size, Contents& contents) {
  const gis::Gdal& g = gdal();
  Contents layer({}, contents.wanted, contents.options);
  layer.allow_for(file_size);
  layer.north_first = contents.north_first;
  layer.source.format = Format::gdal;
  layer.source.sides = kind.extension == "gpx" ? Sides::geodesic : Sides::straight;
  OGRSpatialReferenceH system = g.OGR_L_GetSpatialRef(source);
  layer.name_system(gis::name_of(system), nullptr);
  g.CPLErrorReset();
  // A view in a database can make up rows without end.
  std::size_t rows_left = file_size;
  while (const auto feature = owned(g.OGR_L_GetNextFeature(source), g.OGR_F_Destroy)) {
    if (rows_left-- == 0 || g.CPLGetLastErrorType() >= CE_Failure) refuse_damaged(kind);
    add_feature(feature.get(), g.OGR_L_GetFIDColumn(source), layer, system);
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
  const bool gives_shapes = !layer.features.empty() || !layer.points.empty() ||
                            !layer.lines.empty() ||
                            (layer.wanted == Wanted::outlines && layer.point_count > 0 &&
                             !layer.options.settings.layer.empty());
  if (gives_shapes && has_layers(kind.extension)) layer.used_layer(g.OGR_L_GetName(source));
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
                 contents.options.name));
}

void read_dataset(std::string_view bytes, const Driver& kind, Contents& contents) {
  const ReadOptions& options = contents.options;
  const gis::Gdal& g = gdal();
  static const bool registered = (g.GDALAllRegister(), true);
  (void)registered;
  contents.allow_for(bytes.size());
  charge_tree(bytes, kind, contents);
  if (kind.extension == "gml") screen_gml(bytes);
  if (kind.extension == "fgb") screen_flatgeobuf(bytes);
  if (kind.extension == "gpx") screen_gpx(bytes);
  const std::optional<std::string> whole = kind.extension == "gml" ? with_members_inline(bytes)
                                           : kind.extension == "topojson"
                                               ? with_flat_collections(bytes)
                                               : std::nullopt;
  if (whole) bytes = *whole;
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
          "the shapefile has no .prj file, so its system is not known; name it with crs= or --crs");
  }
  // GDAL swaps the axes of some geometries only, so where the file's names agree we swap them all.
  const std::optional<gis::System> in_gml =
      kind.extension == "gml" ? gis::find_system(authority_system_in_gml(bytes)) : std::nullopt;
  contents.north_first = in_gml && in_gml->north_first;
  const std::array<const char*, 2> drivers = {kind.driver, nullptr};
  const std::array<const char*, 5> for_gml = {
      in_gml ? "SWAP_COORDINATES=NO" : "SWAP_COORDINATES=AUTO", "WRITE_GFS=NO",
      "DOWNLOAD_SCHEMA=NO", "XSD=/vsimem/cdcp-no-schema", nullptr};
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
    if (!has_layers(kind.extension) || contents.wants_layer(g.OGR_L_GetName(layer)))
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
  for (const auto& entry : archive.names()) {
    if (!entry.first.ends_with(".gdbtable")) continue;
    const std::string folder = entry.second.substr(0, entry.second.rfind('/') + 1);
    throw InputError(
        InputError::Kind::foreign_format,
        convert_it("a file geodatabase",
                   "/vsizip/" + contents.options.name +
                       (folder.find_first_not_of(
                            "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./") ==
                                std::string::npos
                            ? "/" + folder
                            : "/FOLDER.gdb")));
  }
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
      ReadOptions options = contents.options;
      options.format.reset();
      options.sidecar = [&](std::string_view extension) {
        return archive.unpack(name.substr(0, dot) + std::string(extension));
      };
      // Each file is a layer, and may hold others.
      const std::size_t start = name.rfind('/') + 1;
      const std::string stem = entry.second.substr(start, dot - 1 - start);
      const bool is_wanted = contents.wants_layer(stem);
      if (is_wanted) options.settings.layer.clear();
      if (!is_wanted && !has_layers(name.substr(dot))) continue;
      try {
        const std::string member = *archive.unpack(name);
        if (member.starts_with("PK\3\4"))
          throw InputError("an archive within an archive is not read; unzip it");
        Contents layer = read_layers(member, contents.wanted, options);
        const bool gives_shapes =
            !layer.features.empty() || !layer.points.empty() || !layer.lines.empty();
        if (is_wanted && gives_shapes && layer.source.reading.layers.empty())
          layer.used_layer(stem);
        contents.is_table = contents.is_table || layer.is_table;
        contents.absorb(std::move(layer));
      } catch (const InputError& error) {
        const bool is_foreign = error.kind() == InputError::Kind::foreign_format;
        throw InputError(is_foreign ? InputError::Kind::other : error.kind(),
                         fmt::format("{}: {}", io::quoted(entry.second), error.cause()),
                         error.place());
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
                    Contents& contents) {
  const ReadOptions& options = contents.options;
  const Driver& kind = *std::find_if(kinds.begin(), kinds.end(),
                                     [&](const Driver& one) { return one.extension == extension; });
  contents.source.reading.format = kind.title.substr(kind.title.starts_with("a ") ? 2 : 0);
#ifdef CDCP_GDAL_LIBRARY
  std::string edited;
  if (const auto log =
          extension == "gpkg" && options.sidecar ? options.sidecar("gpkg-wal") : std::nullopt;
      log && !(edited = with_logged_edits(bytes, *log)).empty()) {
    bytes = edited;
    contents.source.notes.emplace_back("the saved edits in its -wal file are read too");
  }
  if (has_gdal()) {
    const gis::Confinement confined;
    return kind.driver == nullptr ? read_archive(bytes, kind, contents)
                                  : read_dataset(bytes, kind, contents);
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
