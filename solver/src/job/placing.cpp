#include "job/placing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gis/reproject.hpp"
#include "gis/systems.hpp"
#include "job/files.hpp"
#include "job/ground.hpp"
#include "job/hints.hpp"
#include "lonlat/earth.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp {
namespace job {
namespace {

using lonlat::infinity;

[[noreturn]] void refuse(const std::string& cause) {
  throw InputError(InputError::Kind::system, cause);
}

template <typename AnyShapes, typename Visit>
void for_each_list(AnyShapes& shapes, Visit visit) {
  visit(shapes.points);
  for (auto& line : shapes.lines) visit(line.points);
  for (auto& feature : shapes.features) lonlat::for_each_ring(feature.parts, visit);
}

constexpr Box no_box = {{infinity, infinity}, {-infinity, -infinity}};

void widen(Box& box, const Ring& points) {
  for (const Point p : points) {
    box = {{std::min(box.min.x, p.x), std::min(box.min.y, p.y)},
           {std::max(box.max.x, p.x), std::max(box.max.y, p.y)}};
  }
}

Box box_round(const Shapes& shapes) {
  Box box = no_box;
  for_each_list(shapes, [&](const Ring& points) { widen(box, points); });
  return box;
}

bool within(const Shapes& shapes, double most_x, double most_y) {
  const Box box = box_round(shapes);
  return std::max(-box.min.x, box.max.x) <= most_x && std::max(-box.min.y, box.max.y) <= most_y;
}

// Web maps repeat the world sideways, and report a shape on the copy where it was drawn.
constexpr double farthest_copy = 5 * 360;

bool fits_degrees(const Shapes& shapes) { return within(shapes, 360, 360); }
bool is_in_degrees(const Shapes& shapes) {
  return shapes.source.crs == Crs::lonlat && within(shapes, farthest_copy, 90.001);
}
bool says_nothing(const Shapes& shapes) {
  const Source& source = shapes.source;
  return source.crs_name.empty() &&
         (source.crs != Crs::lonlat || !within(shapes, farthest_copy, 360));
}

void bring_back_copy(Shapes& shapes, const std::string& path, Notes& notes) {
  const Box box = box_round(shapes);
  if (within(shapes, 360.001, infinity) || !is_in_degrees(shapes) || box.max.x - box.min.x > 360)
    return;
  const double shift = 360 * std::round((box.min.x + box.max.x) / 720);
  for_each_list(shapes, [&](Ring& points) {
    for (Point& point : points) point.x -= shift;
  });
  notes.push_back(
      about(path, fmt::format("longitudes such as {} are read as {:.10g}, as on a web map's copy "
                              "of the world; if they are not degrees, use --crs planar",
                              box.min.x, box.min.x - shift)));
}

void swap_axes(Shapes& shapes, const std::string& path, Notes& notes) {
  for_each_list(shapes, [](Ring& points) {
    for (Point& point : points) std::swap(point.x, point.y);
  });
  if (shapes.source.crs == Crs::lonlat)
    notes.push_back(
        about(path, "the latitude is read first, as --crs says, though the format has it second"));
}

// A header has said which column is which, and we wrote our answers ourselves.
bool has_sure_order(const Source& source) {
  return source.is_answer || (source.format == Format::csv && source.crs == Crs::lonlat);
}

void name_system(Source& source, const std::string& name) {
  const std::optional<gis::System> system = gis::find_system(name);
  if (!system) {
    refuse(fmt::format("{} {}; use --crs planar or --crs lonlat", gis::title_of(name),
                       has_gdal() ? "is not a known system" : "cannot be looked up without GDAL"));
  }
  const std::optional<double> in_header =
      source.crs_name.empty() ? io::metres_in(source.unit) : std::nullopt;
  const std::string unit = system->crs == Crs::planar ? io::unit_of(system->metres) : "";
  // Headers do not tell the two feet apart.
  if (in_header && (unit.empty() || std::abs(*in_header / system->metres - 1) > 1e-5)) {
    refuse(fmt::format("the header says {}, but {} is in {}; correct one", source.unit,
                       gis::title_of(name), unit.empty() ? "degrees" : unit));
  }
  source.crs = system->crs;
  source.crs_name = system->name;
  source.unit = unit;
}

void obey(const Told& told, Source& source) {
  if (!told.system.empty()) return name_system(source, told.system);
  if (source.crs != told.crs && (source.crs || !source.crs_name.empty()))
    source.crs_name = source.unit = std::string();
  source.crs = told.crs;
}

// Empty for WGS 84, and for what has to be taken for it.
std::string datum_of(const Source& source) {
  const std::string& name = source.crs_name;
  return name.empty() || gis::is_wgs84(name) || !gis::find_system(name) ? "" : name;
}

void note_long_sides(const Shapes& shapes, const std::string& path, Notes& notes) {
  std::optional<std::pair<Point, Point>> found;
  for (const Feature& feature : shapes.features) {
    lonlat::for_each_ring(feature.parts, [&](const Ring& ring) {
      lonlat::for_each_side(ring, [&](Point a, Point b) {
        const bool at_pole = std::abs(a.y) >= 90 && std::abs(b.y) >= 90;
        if (!found && !at_pole && std::abs(a.x - b.x) > 180 && std::abs(a.x - b.x) < 360 - 1e-9)
          found = {a, b};
      });
    });
  }
  if (!found) return;
  notes.push_back(
      about(path, fmt::format("the side from longitude {} to {} goes the short way, across the "
                              "antimeridian; for the long way, add vertices along it",
                              found->first.x, found->second.x)));
}

Sides sides_for(Shapes& region, const Shapes* layout, const Job& job, Notes& notes) {
  const auto own = [&](const Feature& feature) {
    return feature.sides.value_or(region.source.sides);
  };
  const bool agree =
      std::all_of(region.features.begin(), region.features.end(),
                  [&](const Feature& one) { return own(one) == own(region.features[0]); });
  const Sides native =
      agree && !region.features.empty() ? own(region.features[0]) : region.source.sides;
  std::optional<Sides> forced = job.options.sides;
  if (!forced && layout != nullptr && layout->source.states_sides &&
      layout->source.sides != native) {
    forced = layout->source.sides;
    notes.push_back(
        about(job.path,
              fmt::format("the sides are read as {}, as the answer assumed; --sides overrides that",
                          forced == Sides::straight ? "straight" : "geodesic")));
  }
  if (forced) {
    region.source.sides = *forced;
    for (Feature& feature : region.features) feature.sides = std::nullopt;
  }
  return forced.value_or(native);
}

void adopt(Shapes& region, const Source& layout, const Job& job, Notes& notes) {
  Source& source = region.source;
  // An answer records what its region was taken to be, but KML is in degrees whatever that was.
  if (!source.crs && layout.is_answer && (layout.crs != Crs::lonlat || fits_degrees(region)))
    source.crs = layout.crs;
  const bool fits =
      source.crs ? source.crs == Crs::planar || layout.is_answer : !fits_degrees(region);
  if (!says_nothing(region) || !fits || layout.crs_name.empty() ||
      layout.crs_name == gis::custom_system || source.crs.value_or(Crs::planar) != layout.crs ||
      gis::is_wgs84(layout.crs_name)) {
    if (source.unit.empty() && source.crs != Crs::lonlat && source.crs_name.empty())
      source.unit = layout.unit;
    return;
  }
  source.crs = layout.crs;
  source.crs_name = layout.crs_name;
  source.unit = layout.unit;
  notes.push_back(about(job.path, fmt::format("the region is taken to be in {}, like the layout",
                                              gis::title_of(layout.crs_name))));
}

// Says that the shapes are as the region's file is.
void make_like_region(Source& source, const Job& job) {
  source.crs = job.crs;
  source.crs_name = job.crs == Crs::lonlat ? job.labels.datum : job.labels.crs_name;
}

void decide_system(Shapes& shapes, const std::string& path, const Job& job, Notes& notes) {
  Source& source = shapes.source;
  const Told told = told_by(job.options);
  const bool is_silent = says_nothing(shapes);
  if (told.latitude_first && !has_sure_order(source) &&
      (is_silent || (source.crs == Crs::lonlat && !is_in_degrees(shapes)))) {
    swap_axes(shapes, path, notes);
  }
  // The first release wrote the region's own numbers, whatever their datum.
  const bool is_old_answer =
      source.is_answer && !source.states_sides && source.crs == job.crs && source.crs_name.empty();
  if (source.crs_name == gis::custom_system || is_old_answer ||
      (told.system.empty() && told.crs == Crs::planar && source.crs == Crs::lonlat)) {
    make_like_region(source, job);
  } else if (told.crs &&
             (is_silent || !source.crs ||
              (told.crs == Crs::lonlat && source.crs == Crs::planar && fits_degrees(shapes)))) {
    obey(told, source);
    if (told.system.empty() && source.crs == job.crs) make_like_region(source, job);
  } else if (!source.crs && !source.crs_name.empty()) {
    name_system(source, source.crs_name);
  } else if (!source.crs || (is_silent && job.crs == Crs::planar)) {
    if (source.crs == Crs::lonlat)
      notes.push_back(
          about(path, "the numbers are too large for degrees, and are read like the region's"));
    make_like_region(source, job);
  }
}

void change_unit(Shapes& shapes, const std::string& path, const Job& job, Notes& notes) {
  const std::optional<double> from = io::metres_in(shapes.source.unit);
  const std::optional<double> to = io::metres_in(job.labels.unit);
  // Headers do not tell the two feet apart.
  if (!from || !to || std::abs(*from / *to - 1) < 1e-5) return;
  for_each_list(shapes, [&](Ring& points) {
    for (Point& point : points) point = (*from / *to) * point;
  });
  if (shapes.radius) *shapes.radius *= *from / *to;
  notes.push_back(
      about(path, fmt::format("the coordinates are converted from {} to the region's {}",
                              shapes.source.unit, job.labels.unit)));
}

void convert(Shapes& shapes, const std::string& path, const Job& job, Notes& notes) {
  Source& source = shapes.source;
  const bool in_degrees = source.crs == Crs::lonlat;
  const gis::Space from = {*source.crs, in_degrees ? datum_of(source) : source.crs_name,
                           job.options.sides.value_or(source.sides)};
  const gis::Space to = {job.crs, job.labels.crs_name, job.sides};
  if (from.crs != to.crs && (in_degrees ? to : from).system.empty()) {
    refuse(
        fmt::format("this file is {} but the region is {}; name the projection with --crs EPSG:N, "
                    "or say what both are with --crs planar or --crs lonlat",
                    in_degrees ? "in degrees" : "planar", in_degrees ? "planar" : "in degrees"));
  }
  if (!in_degrees && to.crs == Crs::planar &&
      (from.system.empty() || to.system.empty() || from.system == to.system)) {
    change_unit(shapes, path, job, notes);
    return hint_at_far_points(shapes.points, shapes.points, to, to, path, job, notes);
  }
  if (in_degrees) {
    bring_back_copy(shapes, path, notes);
    note_long_sides(shapes, path, notes);
  }
  if (job.options.sides) {
    for (Feature& feature : shapes.features) feature.sides = std::nullopt;
  }
  if (shapes.radius && !in_degrees)
    *shapes.radius /= gis::Conversion(from.system).scale_in(box_round(shapes)).least;
  if (shapes.radius && to.crs == Crs::planar)
    *shapes.radius *= gis::Conversion(to.system).scale_in(box_of(job.parts)).least;
  const bool moves = from.crs != to.crs || from.system != to.system;
  const Ring written = moves ? shapes.points : Ring();
  gis::reproject(shapes, from, to);
  const std::string& own = job.crs == Crs::lonlat ? job.labels.datum : job.labels.crs_name;
  if (from.system != own) {
    const auto title = [](const std::string& name) {
      return name.empty() ? "WGS 84" : gis::title_of(name);
    };
    notes.push_back(
        about(path, fmt::format("the coordinates are converted from {} to the region's {}",
                                title(from.system), title(own))));
  }
  hint_at_far_points(moves ? written : shapes.points, shapes.points, from, to, path, job, notes);
}

}  // namespace

Told told_by(const JobOptions& options) {
  const std::string word = io::lower(options.crs);
  if (word.empty()) return {};
  if (word == "planar") return {Crs::planar};
  if (word == "lonlat" || word == "latlon")
    return {.crs = Crs::lonlat, .latitude_first = word == "latlon"};
  const std::string name = gis::code_in(options.crs);
  const std::optional<gis::System> system = gis::find_system(name);
  if (system) return {system->crs, system->name};
  if (gis::is_code(name)) {
    refuse(fmt::format("--crs {} {}", name,
                       has_gdal() ? "is not a known system; check the code"
                                  : "cannot be looked up without GDAL; use planar or lonlat"));
  }
  throw InputError(
      InputError::Kind::argument,
      fmt::format("--crs must be planar, lonlat, latlon or a code such as EPSG:32633, not {}",
                  io::quoted(options.crs)));
}

Shapes read_input(const Input& input, Wanted wanted, std::optional<Crs> prefer, Notes& notes,
                  const std::string* bytes) {
  try {
    if (!input.shapes) {
      const auto sidecar = [&](std::string_view extension) {
        return read_sidecar(input.path, extension);
      };
      const std::string read = bytes == nullptr ? read_bytes(input.path) : "";
      Shapes shapes =
          read_shapes(bytes != nullptr ? *bytes : read, wanted,
                      {.prefer = prefer, .sidecar = sidecar, .name = shell_word(input.path)});
      for (const std::string& text : shapes.source.notes) notes.push_back(about(input.path, text));
      return shapes;
    }
    Shapes shapes = *input.shapes;
    bool has_any = false;
    for_each_list(shapes, [&](const Ring& points) {
      if (points.empty() && &points != &shapes.points)
        throw InputError(InputError::Kind::empty, "a ring or a line has no vertices");
      has_any = has_any || !points.empty();
      for (const Point point : points) {
        if (!std::isfinite(point.x) || !std::isfinite(point.y))
          throw InputError(InputError::Kind::coordinate, "a coordinate is not finite", point);
      }
    });
    std::erase_if(shapes.features, [](const Feature& feature) { return feature.parts.empty(); });
    const bool has_wanted = wanted == Wanted::outlines ? !shapes.features.empty()
                            : wanted == Wanted::points ? !shapes.points.empty()
                            : wanted == Wanted::lines  ? !shapes.lines.empty()
                                                       : has_any;
    if (!has_wanted)
      throw InputError(InputError::Kind::empty, "there is no geometry of the kind that is needed");
    if (!shapes.source.crs_name.empty())
      name_system(shapes.source, gis::code_in(shapes.source.crs_name));
    return shapes;
  } catch (const InputError& error) {
    throw about(input.path, error);
  }
}

bool place_region(Shapes& region, const Shapes* layout, Job& job, Notes& notes) {
  Source& source = region.source;
  const Told told = told_by(job.options);
  const bool is_sure = is_in_degrees(region) || (source.crs == Crs::planar &&
                                                 !source.crs_name.empty() && !fits_degrees(region));
  const bool is_for_layout = layout != nullptr && says_nothing(*layout) &&
                             !layout->source.is_answer && is_sure &&
                             (told.crs == Crs::lonlat || !told.system.empty());
  if (told.crs && !is_for_layout) {
    if (told.latitude_first && !has_sure_order(source)) swap_axes(region, job.path, notes);
    obey(told, source);
  } else if (told.crs && (told.crs != source.crs || told.system != datum_of(source))) {
    notes.push_back(about(
        job.path, "the region says what its coordinates are, so --crs describes only the layout"));
  } else if (!source.crs && !source.crs_name.empty() && source.crs_name != gis::custom_system) {
    name_system(source, source.crs_name);
  }
  if (layout != nullptr && !told.crs) adopt(region, layout->source, job, notes);

  job.crs = source.crs.value_or(Crs::planar);
  if (job.crs == Crs::planar) {
    job.labels.crs_name = source.crs_name;
    job.labels.unit = source.unit;
    return source.crs || !source.unit.empty();
  }
  job.labels.datum = datum_of(source);
  job.sides = sides_for(region, layout, job, notes);
  bring_back_copy(region, job.path, notes);
  note_long_sides(region, job.path, notes);
  gis::reproject(region, {Crs::lonlat, job.labels.datum, source.sides},
                 {Crs::lonlat, "", job.sides});
  return true;
}

void place_in_job(Shapes& shapes, const std::string& path, const Job& job, Notes& notes) {
  try {
    decide_system(shapes, path, job, notes);
    convert(shapes, path, job, notes);
  } catch (const InputError& error) {
    throw about(path, error);
  }
  shapes.source.crs = job.crs;
  shapes.source.crs_name = job.labels.crs_name;
  shapes.source.unit = job.labels.unit;
}

Box box_of(const std::vector<Polygon>& parts) {
  Box box = no_box;
  for (const Polygon& part : parts) widen(box, part.outer);
  return box;
}

bool looks_like_degrees(const std::vector<Polygon>& parts) {
  const Box box = box_of(parts);
  if (std::max(-box.min.x, box.max.x) > 180.001 || std::max(-box.min.y, box.max.y) > 180.001 ||
      (std::max(-box.min.x, box.max.x) > 90 && std::max(-box.min.y, box.max.y) > 90)) {
    return false;
  }
  const double distance = std::max({box.min.x, -box.max.x, box.min.y, -box.max.y});
  return distance > 1 && std::max(box.max.x - box.min.x, box.max.y - box.min.y) < 3 * distance;
}

}  // namespace job

Shapes load_shapes(const Input& input, Wanted wanted, const Job& job, Notes& notes) {
  Shapes shapes = job::read_input(input, wanted, job.crs, notes);
  job::place_in_job(shapes, input.path, job, notes);
  shapes.source.sides = job.sides;
  return shapes;
}

Scale scale_of(const Job& job, Notes& notes) {
  if (job.crs == Crs::lonlat) return {};
  const std::string& name = job.labels.crs_name;
  try {
    const std::optional<gis::System> system = gis::find_system(name);
    if (system && system->on_earth) return job::scale_in_reach(job, gis::Conversion(name));
    const std::optional<double> metres = system ? system->metres : io::metres_in(job.labels.unit);
    if (metres) return {1 / *metres, 1 / *metres};
  } catch (const InputError& error) {
    throw job::about(job.path, error);
  }
  notes.push_back(
      job::about(job.path, "a length has a unit, so the coordinates are taken to be metres"));
  return {};
}

std::vector<Point> as_in_file(const Job& job, std::vector<Point> points) {
  gis::Conversion(job.labels.datum).from_wgs84(points);
  return points;
}

}  // namespace cdcp
