#include "gis/systems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "lonlat/earth.hpp"
#include "text/text.hpp"

#ifdef CDCP_GDAL_LIBRARY
#include "geometry/vec.hpp"
#include "gis/gdal.hpp"
#endif

namespace cdcp::gis {
namespace {

constexpr std::size_t npos = std::string::npos;

bool is_definition(std::string_view name) { return name.find("[\"") < 20 && name.ends_with(']'); }

[[noreturn]] void refuse(const std::string& cause, std::optional<Point> place = std::nullopt) {
  throw InputError(InputError::Kind::system, cause, place);
}

[[noreturn]] void refuse_conversion(const std::string& name) {
  refuse(fmt::format("{} cannot be converted{}; give every file in one system", title_of(name),
                     has_gdal() ? ", since its place on the Earth is not known"
                                : " without GDAL, which this cdcp lacks"));
}

}  // namespace

std::string code_in(std::string_view name) {
  name = io::trim(name);
  if (is_definition(name)) return std::string(name);
  const std::string text = io::lower(name);
  const std::size_t start = std::min(text.find("epsg"), text.find("esri"));
  for (const std::string_view alias : {"crs84", "crs:84", "crs83", "crs27"}) {
    if (text.find(alias) >= start) continue;
    return alias == "crs83" ? "EPSG:4269" : alias == "crs27" ? "EPSG:4267" : std::string(name);
  }
  if (start == npos) return std::string(name);
  // A version may stand between the authority and the code, and a height may follow.
  std::string_view part = std::string_view(text).substr(start);
  part = part.substr(0, part.find_first_of(",+&"));
  const std::string_view digits = part.substr(part.find_last_not_of("0123456789") + 1);
  if (digits.empty() || digits.size() > 9) return std::string(name);
  return fmt::format("{}:{}", part.starts_with("epsg") ? "EPSG" : "ESRI",
                     std::stoi(std::string(digits)));
}

bool is_code(std::string_view name) {
  return (name.starts_with("EPSG:") || name.starts_with("ESRI:")) && name.size() > 5 &&
         std::all_of(name.begin() + 5, name.end(), io::is_digit);
}

bool is_wgs84(std::string_view name) {
  const std::string text = io::lower(name);
  return text == "epsg:4326" || text == "epsg:4979" || text == "wgs84" || text == "wgs 84" ||
         text.ends_with("crs84") || text.ends_with("crs84h") || text.ends_with("crs:84");
}

bool looks_like_degrees(const Box& box) {
  const double x = std::max(-box.min.x, box.max.x);
  const double y = std::max(-box.min.y, box.max.y);
  if (x > 180.001 || y > 180.001 || (x > 90 && y > 90)) return false;
  const double distance = std::max({box.min.x, -box.max.x, box.min.y, -box.max.y});
  return distance > 1 && std::max(box.max.x - box.min.x, box.max.y - box.min.y) < 3 * distance;
}

std::string title_of(std::string_view name) {
  if (is_code(name)) return std::string(name);
  if (!is_definition(name)) return io::quoted(name);
  name.remove_prefix(name.find('"') + 1);
  return io::quoted(name.substr(0, name.find('"')));
}

#ifdef CDCP_GDAL_LIBRARY
namespace {

struct Release {
  void operator()(OGRSpatialReferenceH system) const { gdal().OSRRelease(system); }
};
using Reference = std::unique_ptr<std::remove_pointer_t<OGRSpatialReferenceH>, Release>;

// A definition can name a grid or a list of settings, which PROJ would open.
bool names_a_file(const std::string& definition) {
  std::string text = io::lower(definition);
  std::erase_if(text, io::is_space);
  for (std::size_t at = 0; (at = text.find("nadgrids=@null")) != npos;) text.erase(at, 14);
  constexpr std::array marks = {
      "parameterfile", "grids=", "_grids\"", "grid=", "init=", "file=", "model="};
  return std::any_of(marks.begin(), marks.end(),
                     [&](const char* mark) { return text.find(mark) != npos; });
}

// Null if the name is not known. Corrects the name.
Reference open_system(std::string& name) {
  constexpr std::size_t longest_definition = 20'000;
  const Gdal& g = gdal();
  Reference system(g.OSRNewSpatialReference(nullptr));
  if (name == "EPSG:900913") name = "EPSG:3857";
  if (is_code(name)) {
    if (g.OSRSetFromUserInput(system.get(), name.c_str()) != OGRERR_NONE) {
      const std::string esri = "ESRI" + name.substr(4);
      if (g.OSRSetFromUserInput(system.get(), esri.c_str()) != OGRERR_NONE) return nullptr;
      name = esri;
    }
  } else {
    char* text = name.data();
    if (!is_definition(name) || name.size() > longest_definition || names_a_file(name) ||
        g.OSRImportFromWkt(system.get(), &text) != OGRERR_NONE) {
      return nullptr;
    }
    if (const std::string code = name_of(system.get()); is_code(code)) name = code;
  }
  g.OSRSetAxisMappingStrategy(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

struct Destroy {
  void operator()(OGRCoordinateTransformationH way) const {
    gdal().OCTDestroyCoordinateTransformation(way);
  }
};
using Way = std::unique_ptr<std::remove_pointer_t<OGRCoordinateTransformationH>, Destroy>;

}  // namespace

struct Conversion::Ways {
  std::string name;
  Way to, from;

  static constexpr double far_off_earth = 1e11;  // even in millimetres

  [[noreturn]] void refuse_point(Point point) const {
    refuse(fmt::format("a point is out of the range of {}; check the system and the order of the "
                       "coordinates",
                       title_of(name)),
           point);
  }

  void apply(const Way& way, std::span<Point> points) const {
    constexpr std::size_t batch = 512;
    const Confinement confined;
    std::array<double, batch> x;
    std::array<double, batch> y;
    std::array<int, batch> done;
    for (; !points.empty(); points = points.subspan(std::min(batch, points.size()))) {
      const std::size_t count = std::min(batch, points.size());
      for (std::size_t i = 0; i < count; ++i) {
        // GDAL brings a Web Mercator longitude into range one turn at a time.
        if (!(std::abs(points[i].x) <= far_off_earth && std::abs(points[i].y) <= far_off_earth))
          refuse_point(points[i]);
        x[i] = points[i].x;
        y[i] = points[i].y;
        done[i] = 0;
      }
      gdal().OCTTransformEx(way.get(), static_cast<int>(count), x.data(), y.data(), nullptr,
                            done.data());
      for (std::size_t i = 0; i < count; ++i) {
        if (done[i] == 0 || !std::isfinite(x[i]) || !std::isfinite(y[i])) refuse_point(points[i]);
        points[i] = {x[i], y[i]};
      }
    }
  }
};

std::optional<System> find_system(const std::string& name) {
  if (is_wgs84(name)) return System{.name = name, .north_first = is_code(name)};
  if (!(is_code(name) || is_definition(name)) || !has_gdal()) return std::nullopt;
  const Gdal& g = gdal();
  const Confinement confined;
  System found{name};
  const Reference system = open_system(found.name);
  if (!system) return std::nullopt;
  found.north_first = g.OSREPSGTreatsAsLatLong(system.get()) != 0 ||
                      g.OSREPSGTreatsAsNorthingEasting(system.get()) != 0;
  if (g.OSRIsGeographic(system.get()) != 0) return found;
  found.on_earth = g.OSRIsProjected(system.get()) != 0;
  if (!found.on_earth && g.OSRIsLocal(system.get()) == 0) {
    refuse(
        fmt::format("{} is neither a projection nor longitude and latitude; say what the "
                    "coordinates are with --crs",
                    title_of(name)));
  }
  found.crs = Crs::planar;
  found.metres = g.OSRGetLinearUnits(system.get(), nullptr);
  if (!(found.metres > 0 && std::isfinite(found.metres))) return std::nullopt;
  return found;
}

Conversion::Conversion(const std::string& name) {
  if (name.empty() || is_wgs84(name)) return;
  if (!has_gdal()) refuse_conversion(name);
  const Confinement confined;
  ways_ = std::make_unique<Ways>();
  ways_->name = name;
  std::string wgs84 = "EPSG:4326";
  const Reference own = open_system(ways_->name);
  const Reference world = open_system(wgs84);
  if (!own || !world) refuse_conversion(name);
  ways_->to.reset(gdal().OCTNewCoordinateTransformation(own.get(), world.get()));
  ways_->from.reset(gdal().OCTNewCoordinateTransformation(world.get(), own.get()));
  if (!ways_->to || !ways_->from) refuse_conversion(name);
}

bool shift_is_guessed(const std::string& from, const std::string& to, Point point) {
  if (from == to || !has_gdal()) return false;
  const Gdal& g = gdal();
  const Confinement confined;
  std::array<std::string, 3> names = {from.empty() ? "EPSG:4326" : from,
                                      to.empty() ? "EPSG:4326" : to, "EPSG:4326"};
  const std::array systems = {open_system(names[0]), open_system(names[1]), open_system(names[2])};
  if (!systems[0] || !systems[1] || g.OSRIsSameGeogCS(systems[0].get(), systems[1].get()) != 0)
    return false;
  Conversion(from).to_wgs84({&point, 1});
  OGRCoordinateTransformationOptionsH options = g.OCTNewCoordinateTransformationOptions();
  g.OCTCoordinateTransformationOptionsSetBallparkAllowed(options, 0);
  bool is_guessed = false;
  for (const std::size_t i : {0, 1}) {
    const Way way(g.OCTNewCoordinateTransformationEx(systems[2].get(), systems[i].get(), options));
    Point moved = point;
    int done = 0;
    if (way) g.OCTTransformEx(way.get(), 1, &moved.x, &moved.y, nullptr, &done);
    is_guessed = is_guessed || done == 0;
  }
  g.OCTDestroyCoordinateTransformationOptions(options);
  return is_guessed;
}

void Conversion::to_wgs84(std::span<Point> points) const {
  if (ways_) ways_->apply(ways_->to, points);
}

// A datum shift that ignores heights misses its own inverse by millimetres, so correct for that.
void Conversion::from_wgs84(std::span<Point> points) const {
  if (!ways_) return;
  ways_->apply(ways_->from, points);
  Ring back(points.begin(), points.end());
  ways_->apply(ways_->to, back);
  ways_->apply(ways_->from, back);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point miss = points[i] - back[i];
    // A larger one is a seam of the map.
    if (std::hypot(miss.x, miss.y) < 1) points[i] = points[i] + miss;
  }
}
#else
struct Conversion::Ways {};

std::optional<System> find_system(const std::string& name) {
  if (is_wgs84(name)) return System{.name = name, .north_first = is_code(name)};
  return std::nullopt;
}

Conversion::Conversion(const std::string& name) {
  if (!name.empty() && !is_wgs84(name)) refuse_conversion(name);
}

bool shift_is_guessed(const std::string& /*from*/, const std::string& /*to*/, Point /*point*/) {
  return false;
}

void Conversion::to_wgs84(std::span<Point> /*points*/) const {}
void Conversion::from_wgs84(std::span<Point> /*points*/) const {}
#endif

Conversion::~Conversion() = default;

// Tissot's ellipse at each node of a grid. Between the nodes a smooth scale passes them by an
// eighth of its second difference, and twice that is allowed for.
Scale Conversion::scale_in(Box box) const {
  constexpr int nodes = 17;
  const Point size = box.max - box.min;
  const double step = std::max(1.0, std::min(10.0, std::max(size.x, size.y) / 100));
  Ring probes;
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < nodes; ++j) {
      const Point at = box.min + Point{size.x * i / (nodes - 1), size.y * j / (nodes - 1)};
      probes.insert(probes.end(), {at,
                                   {at.x + step, at.y},
                                   {at.x, at.y + step},
                                   {at.x + step / 2, at.y},
                                   {at.x, at.y + step / 2}});
    }
  }
  to_wgs84(probes);
  std::vector<Scale> scales;
  std::vector<std::size_t> torn;
  for (std::size_t i = 0; i < probes.size(); i += 5) {
    // Where PROJ changes from one datum shift to another, the map jumps, which is no scale.
    const auto jumps = [&](std::size_t end) {
      const Point way = probes[i + end] - probes[i];
      return detail::norm(2 * (probes[i + end + 2] - probes[i]) - way) > 1e-3 * detail::norm(way);
    };
    if (jumps(1) || jumps(2)) torn.push_back(scales.size());
    const lonlat::Course u = lonlat::course(probes[i], probes[i + 1]);
    const lonlat::Course v = lonlat::course(probes[i], probes[i + 2]);
    const double angle = (u.azimuth - v.azimuth) * lonlat::degree;
    const double across = v.length * std::abs(std::sin(angle));
    const double along = v.length * std::cos(angle);
    const double sum = std::hypot(u.length + across, along);
    const double difference = std::hypot(u.length - across, along);
    scales.push_back({2 * step / (sum + difference), 2 * step / (sum - difference)});
  }
  // Such a node takes the scale of the nearest whole one.
  const auto is_torn = [&](std::size_t i) {
    return std::binary_search(torn.begin(), torn.end(), i);
  };
  const auto place_of = [&](std::size_t i) {
    const std::size_t row = i / nodes;
    return Point{static_cast<double>(row), static_cast<double>(i % nodes)};
  };
  for (const std::size_t i : torn) {
    double least = HUGE_VAL;
    for (std::size_t other = 0; other < scales.size(); ++other) {
      const Point apart = place_of(other) - place_of(i);
      if (detail::norm2(apart) >= least || is_torn(other) || torn.size() > scales.size() / 2)
        continue;
      least = detail::norm2(apart);
      scales[i] = scales[other];
    }
  }
  Scale whole = scales[0];
  for (std::size_t i = 0; i < scales.size(); ++i) {
    Scale bend = {0, 0};
    for (const std::size_t stride : {1, nodes}) {
      const std::size_t place = i / stride % nodes;
      const std::size_t middle = place == 0 ? i + stride : place == nodes - 1 ? i - stride : i;
      const Scale a = scales[middle - stride];
      const Scale b = scales[middle + stride];
      bend.least += std::abs(a.least + b.least - 2 * scales[middle].least) / 4;
      bend.most += std::abs(a.most + b.most - 2 * scales[middle].most) / 4;
    }
    whole = {std::min(whole.least, scales[i].least - bend.least),
             std::max(whole.most, scales[i].most + bend.most)};
  }
  if (!(whole.least > 0 && std::isfinite(whole.most))) {
    refuse(
        "the projection is too distorted here to measure the ground; convert the file with "
        "ogr2ogr -t_srs EPSG:4326");
  }
  return whole;
}

}  // namespace cdcp::gis
