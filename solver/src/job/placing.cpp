#include "job/placing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/vec.hpp"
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
  return !is_set(source) && source.crs_name.empty() &&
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
  source.reading.system_from = "region";
  source.crs = job.crs;
  source.crs_name = job.crs == Crs::lonlat ? job.labels.datum : job.labels.crs_name;
}

void decide_system(Shapes& shapes, const std::string& path, const Job& job, Notes& notes) {
  Source& source = shapes.source;
  if (is_set(source)) return;
  const Told told = told_by(job.options.crs);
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
    source.reading.system_from = "--crs";
  } else if (!source.crs && !source.crs_name.empty()) {
    name_system(source, source.crs_name);
  } else if (!source.crs || (is_silent && job.crs == Crs::planar)) {
    if (job.crs == Crs::lonlat && !within(shapes, farthest_copy, 360)) {
      refuse(
          fmt::format("the region is in degrees, and these numbers are too large for that; name "
                      "their system, as in {},crs=EPSG:3857",
                      shell_word(path)));
    }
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
    refuse(fmt::format(
        "this file is {} but the region is {}; name the projection with crs= or --crs EPSG:N, "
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
  const Point sample = box_round(shapes).min;
  gis::reproject(shapes, from, to);
  const std::string& own = job.crs == Crs::lonlat ? job.labels.datum : job.labels.crs_name;
  if (from.system != own) {
    const auto title = [](const std::string& name) {
      return name.empty() ? "WGS 84" : gis::title_of(name);
    };
    notes.push_back(
        about(path, fmt::format("the coordinates are converted from {} to the region's {}",
                                title(from.system), title(own))));
    if (gis::shift_is_guessed(from.system, own, sample)) {
      notes.push_back(
          about(path,
                "no shift is known between the two datums here, so they are taken for one; "
                "places may be off by 100 m or more"));
    }
  }
  hint_at_far_points(moves ? written : shapes.points, shapes.points, from, to, path, job, notes);
}

// Whether `told` is meant for these sites alone. It is not if their numbers are like the region's,
// and it would take them far from there.
bool describes_only(const Shapes& sites, const Shapes& region, const Told& told) {
  if (!says_nothing(sites) || sites.source.is_answer) return false;
  const Box box = box_round(region);
  const auto is_near = [&](const Shapes& shapes) {
    return detail::overlap(detail::grown(box, 3 * detail::extent(box)), box_round(shapes));
  };
  if (!is_near(sites)) return true;
  if (told.crs != region.source.crs) return false;
  try {
    const Point middle = detail::middle(box_round(sites));
    Shapes moved = {.points = {told.latitude_first ? Point{middle.y, middle.x} : middle}};
    gis::reproject(
        moved, {told.crs.value(), gis::is_wgs84(told.system) ? "" : told.system, Sides::geodesic},
        {region.source.crs.value(), datum_of(region.source), Sides::geodesic});
    return is_near(moved);
  } catch (const InputError&) {
    return false;
  }
}

void state_system(Source& source) {
  const std::string& name = source.crs_name;
  source.reading.system = source.crs == Crs::lonlat && datum_of(source).empty() ? "EPSG:4326"
                          : name.empty()                                        ? "planar"
                                         : gis::title_of(name);
}

}  // namespace

bool place_region(Shapes& region, const Shapes* layout, std::span<const Shapes> sites, Job& job,
                  Notes& notes) {
  Source& source = region.source;
  const Told told = told_by(job.options.crs);
  const bool is_sure = is_in_degrees(region) || (source.crs == Crs::planar &&
                                                 !source.crs_name.empty() && !fits_degrees(region));
  const bool can_describe = is_sure && (told.crs == Crs::lonlat || !told.system.empty());
  const bool is_for_layout =
      can_describe && layout != nullptr && says_nothing(*layout) && !layout->source.is_answer;
  const bool is_for_sites =
      can_describe && std::any_of(sites.begin(), sites.end(), [&](const Shapes& one) {
        return describes_only(one, region, told);
      });
  if (told.crs && !is_for_layout && !is_for_sites && !is_set(source)) {
    if (told.latitude_first && !has_sure_order(source)) swap_axes(region, job.path, notes);
    obey(told, source);
    source.reading.system_from = "--crs";
  } else if (told.crs && !is_set(source) &&
             (told.crs != source.crs || told.system != datum_of(source))) {
    notes.push_back(about(
        job.path,
        fmt::format("the region says what its coordinates are, so --crs describes only the {}",
                    is_for_layout ? "layout" : "files that do not")));
  } else if (!source.crs && !source.crs_name.empty() && source.crs_name != gis::custom_system) {
    name_system(source, source.crs_name);
  }
  if (layout != nullptr && !told.crs) adopt(region, layout->source, job, notes);
  if (source.crs && source.reading.system_from.empty()) source.reading.system_from = "layout";
  state_system(source);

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
    state_system(shapes.source);
    convert(shapes, path, job, notes);
  } catch (const InputError& error) {
    throw about(path, error);
  }
  shapes.source.crs = job.crs;
  shapes.source.crs_name = job.labels.crs_name;
  shapes.source.unit = job.labels.unit;
}

void report_input(Shapes& shapes, std::string_view role, Job& job) {
  Reading& reading = job.labels.inputs.emplace_back(shapes.source.reading);
  reading.role = role;
  for (const auto& [count, kind] : {std::pair(shapes.features.size(), "area"),
                                    {shapes.lines.size(), "lines"},
                                    {shapes.points.size(), "points"}}) {
    if (count > 0) reading.taken_as += (reading.read > 0 ? " and " : "") + std::string(kind);
    reading.read += count;
  }
  for (std::size_t i = 0; i < shapes.records.size(); ++i) {
    Record& record = job.labels.records.emplace_back(std::move(shapes.records[i]));
    record.place = shapes.points[i];
    record.input = static_cast<std::uint32_t>(job.labels.inputs.size() - 1);
  }
  shapes.records = {};
}

Box box_of(const std::vector<Polygon>& parts) {
  Box box = no_box;
  for (const Polygon& part : parts) widen(box, part.outer);
  return box;
}

}  // namespace job

Shapes load_shapes(const Input& input, Wanted wanted, const Job& job, Notes& notes) {
  Shapes shapes = job::read_input(
      input, wanted, {job.crs, job.crs == Crs::lonlat ? "lonlat" : job.labels.crs_name}, notes);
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
