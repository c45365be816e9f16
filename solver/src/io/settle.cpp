// What follows the reading: a file's system, its layers, and outlines drawn as paths or circles.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "geometry/vec.hpp"
#include "gis/reproject.hpp"
#include "gis/systems.hpp"
#include "io/readers.hpp"
#include "io/write/writers.hpp"
#include "lonlat/earth.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace cdcp::io {
namespace {

bool fits_degrees(const Ring& points) {
  return std::all_of(points.begin(), points.end(),
                     [](Point p) { return std::abs(p.x) <= 360 && std::abs(p.y) <= 360; });
}

// For want of GDAL. EPSG keeps most geographic systems between 4000 and 4999, along with a few
// projections, which their large numbers give away.
bool seems_geographic(const std::string& name, const Ring& sample) {
  constexpr std::array later = {6318, 6319, 6668, 6706, 7843, 7844, 9057};
  const double code = gis::is_code(name) ? to_number(name.substr(5)).value_or(0) : 0;
  return fits_degrees(sample) &&
         ((code >= 4000 && code < 5000) || std::count(later.begin(), later.end(), code) > 0);
}

// Its sides touch the circle, so it holds all of it, and its corners are 0.004% farther out.
constexpr int circle_sides = 360;

Ring ring_round(Point center, double radius, bool on_earth) {
  const double reach = radius / std::cos(std::numbers::pi / circle_sides);
  if (on_earth) center = lonlat::canonical(center);
  if (!(reach <= (on_earth ? max_reach : max_coordinate))) {
    throw InputError(InputError::Kind::limit, "the radius of a circle is past the limit", center);
  }
  Ring ring;
  for (int i = 0; i < circle_sides; ++i) {
    const double azimuth = -360.0 * i / circle_sides;
    const Point way = {std::sin(azimuth * lonlat::degree), std::cos(azimuth * lonlat::degree)};
    ring.push_back(on_earth ? lonlat::travel(center, {reach, azimuth}) : center + reach * way);
  }
  return ring;
}

// Whether the gaps between the pieces, and from the last to the first, are under 2% of their
// length, as when a boundary is walked or clicked.
bool closes(std::span<const NamedLine> pieces) {
  double length = 0;
  double gaps = 0;
  std::size_t count = 0;
  Point last = pieces.back().points.back();
  for (const NamedLine& piece : pieces) {
    gaps += lonlat::plane_distance(last, piece.points.front());
    for (std::size_t i = 1; i < piece.points.size(); ++i) {
      length += lonlat::plane_distance(piece.points[i - 1], piece.points[i]);
    }
    count += piece.points.size();
    last = piece.points.back();
  }
  return count > 3 && gaps < 0.02 * length;
}

bool is_closed(const NamedLine& line) { return closes({&line, 1}); }

template <typename Item>
void move_to(std::vector<Item>& list, std::vector<Item>& more) {
  std::move(more.begin(), more.end(), std::back_inserter(list));
}

gis::Space space_of(const Source& source) {
  return {*source.crs, gis::is_wgs84(source.crs_name) ? "" : source.crs_name, source.sides};
}

}  // namespace

void Contents::settle_system() {
  if (source.crs_name.empty() || source.crs_name == gis::custom_system) return;
  std::optional<gis::System> system;
  try {
    system = gis::find_system(source.crs_name);
  } catch (const InputError&) {
    source.crs = std::nullopt;  // a job refuses it, unless it is told what the coordinates are
    return;
  }
  const Ring& sample = !features.empty() ? features[0].parts[0].outer
                       : !lines.empty()  ? lines[0].points
                       : !points.empty() ? points
                                         : Ring{last_point_};
  if (system) {
    source.crs_name = system->name;
    source.crs = system->crs;
    if (system->crs == Crs::lonlat) return;
    source.unit = unit_of(system->metres);
    if (!system->on_earth || !fits_degrees(sample)) return;
  }
  const std::string title = gis::title_of(source.crs_name);
  const std::string_view lack = system       ? "is a projection"
                                : has_gdal() ? "is not a known system"
                                             : "cannot be looked up without GDAL";
  if (!system && !has_gdal() && seems_geographic(source.crs_name, sample)) {
    source.crs = Crs::lonlat;
    source.notes.push_back(fmt::format("{} {}, and is taken for WGS 84", title, lack));
    return;
  }
  if (!system && (seems_geographic(source.crs_name, sample) ||
                  gis::looks_like_degrees(detail::box_of(sample)))) {
    source.crs = std::nullopt;  // a job refuses it, unless it is told what the coordinates are
    return;
  }
  source.crs = Crs::planar;
  source.notes.push_back(fmt::format("{} {}, so the coordinates are read as planar{}", title, lack,
                                     fits_degrees(sample)
                                         ? "; if they are degrees, use --crs lonlat"
                                         : ", which may not be true to the ground"));
}

// A radius in metres is one on the ground, whatever the map's scale.
void Contents::draw_circles() {
  const bool is_open = source.crs != Crs::lonlat && source.crs_name.empty();
  const std::string& told =
      options.settings.crs.empty() && is_open ? options.assumed_crs : options.settings.crs;
  const std::string word = lower(told);
  const std::optional<gis::System> system =
      gis::find_system(told.empty() ? (source.crs ? source.crs_name : "") : gis::code_in(told));
  const bool says_degrees =
      word == "lonlat" || word == "latlon" || (system && system->crs == Crs::lonlat);
  const bool in_degrees = says_degrees || (told.empty() && source.crs == Crs::lonlat);
  std::optional<gis::Conversion> map;
  if (system && !in_degrees && system->on_earth) map.emplace(system->name);
  const double unit = system ? system->metres : metres_in(source.unit).value_or(1);
  const auto as_written = [&](Point p) {
    return word == "latlon" && is_open ? Point{p.y, p.x} : p;
  };
  for (Circle& circle : circles_) {
    charge(circle_sides * sizeof(Point));
    const double length = circle.radius.value;
    Ring ring;
    if (in_degrees && fits_degrees({circle.center})) {
      ring = ring_round(as_written(circle.center), length, true);
      for (Point& p : ring) p = as_written(p);
    } else if (map && circle.radius.in_metres) {
      map->to_wgs84({&circle.center, 1});
      map->from_wgs84(ring = ring_round(circle.center, length, true));
    } else {
      ring = ring_round(circle.center, circle.radius.in_metres ? length / unit : length, false);
    }
    Polygon disk;
    add_ring(disk, std::move(ring));
    disks_.push_back({{std::move(disk)}, circle.name, {}, Sides::geodesic, circle.weight});
  }
}

void Contents::settle() {
  settle_system();
  if (features.empty() && !circles_.empty()) draw_circles();
}

void Contents::absorb(Contents layer) {
  for (const auto& [what, cases] : layer.tallies_) {
    if (tallies_[what].count == 0) tallies_[what].first = cases.first;
    tallies_[what].count += cases.count;
  }
  absorb_reading(layer);
  Reading reading = std::move(source.reading);
  std::vector<std::string> notes = std::exchange(source.notes, {});
  for (const std::string& note : layer.source.notes) {
    if (std::count(notes.begin(), notes.end(), note) == 0) notes.push_back(note);
  }
  const auto holds_nothing = [](const Contents& one) {
    return one.features.empty() && one.lines.empty() && one.points.empty() && one.disks_.empty();
  };
  if (holds_nothing(*this)) {
    source = layer.source;
    radius = layer.radius;
    link_ratio = layer.link_ratio;
    networks = layer.networks;
    statuses = layer.statuses;
    terms = layer.terms;
    proofs = std::move(layer.proofs);
  } else if (!holds_nothing(layer)) {
    const auto is_placed = [](const Source& one) {
      return one.crs == Crs::lonlat || !one.crs_name.empty();
    };
    if (source.crs && layer.source.crs && is_placed(source) && is_placed(layer.source)) {
      const gis::Space from = space_of(layer.source);
      const gis::Space to = space_of(source);
      Shapes disks = {.features = std::move(layer.disks_)};
      gis::reproject(layer, from, to);
      gis::reproject(disks, from, to);
      layer.disks_ = std::move(disks.features);
      if (from.system != to.system) {
        tally("layers are converted to the system of the first");
      }
    } else if (is_placed(source) != is_placed(layer.source)) {
      throw InputError(InputError::Kind::system,
                       "some layers name their system and others do not; choose one with layer=");
    }
  }
  source.notes = std::move(notes);
  source.reading = std::move(reading);
  if (!layer.names.empty()) names.resize(points.size());
  move_to(names, layer.names);
  move_to(points, layer.points);
  move_to(weights, layer.weights);
  for (std::size_t kind = 0; kind < weight_faults_.size(); ++kind) {
    if (weight_faults_[kind].empty()) weight_faults_[kind] = layer.weight_faults_[kind];
  }
  move_to(features, layer.features);
  move_to(lines, layer.lines);
  move_to(circles_, layer.circles_);
  move_to(disks_, layer.disks_);
  continues_line_.insert(continues_line_.end(), layer.continues_line_.begin(),
                         layer.continues_line_.end());
  polygon_count += layer.polygon_count;
  line_count += layer.line_count;
  point_count += layer.point_count;
  vertex_count_ += layer.vertex_count_;
  if (vertex_count_ > max_vertices || points.size() > max_disks) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("more than the limit of {} vertices or {} points", max_vertices, max_disks));
  }
}

void Contents::take_paths_and_circles() {
  const auto take = [&](std::span<NamedLine> pieces, const std::string& name) {
    Ring ring;
    for (const NamedLine& piece : pieces)
      ring.insert(ring.end(), piece.points.begin(), piece.points.end());
    tally(ring.front() == ring.back() ? "closed paths are taken as outlines"
                                      : "paths that nearly close are closed, and taken as outlines",
          name);
    Polygon polygon;
    add_ring(polygon, std::move(ring));
    line_count -= pieces.size();
    return polygon;
  };
  for (std::size_t first = 0, end = 0; first < lines.size(); first = end) {
    for (end = first + 1; end < lines.size() && continues_line_[end];) ++end;
    const std::span<NamedLine> pieces(&lines[first], end - first);
    Feature feature = {.parts = {}, .name = pieces[0].name, .weight = pieces[0].weight};
    // Only a polygon's sides are straight in KML.
    if (source.format == Format::kml) feature.sides = Sides::geodesic;
    for (NamedLine& piece : pieces) {
      if (is_closed(piece)) feature.parts.push_back(take({&piece, 1}, feature.name));
    }
    if (feature.parts.empty() && closes(pieces))
      feature.parts.push_back(take(pieces, feature.name));
    if (!feature.parts.empty()) features.push_back(std::move(feature));
  }
  open_lines_ = line_count;
  lines.clear();
  for (const Circle& circle : circles_) {
    tally(circle.radius.in_metres || source.crs == Crs::lonlat
              ? "points with a radius in metres are taken as circles"
              : "points with a radius in the file's unit are taken as circles",
          circle.name);
  }
  point_count -= std::exchange(circles_, {}).size();
  move_to(features, disks_);
}

void Contents::note_skipped() {
  if (source.is_answer) return;
  std::vector<std::string> kinds;
  const auto list = [&](std::size_t count, std::string_view noun) {
    if (count > 0) kinds.push_back(counted(count, noun));
    source.reading.skipped += count;
  };
  if (!keeps_polygons()) list(polygon_count, "polygon");
  if (wanted == Wanted::outlines || wanted == Wanted::points) {
    const auto closed =
        static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), is_closed));
    list(closed, "closed path");
    list(line_count - closed, "line");
  }
  list(circles_.size(), "circle");
  if (!keeps_points()) list(point_count - circles_.size(), "point");
  if (kinds.empty()) return;
  const std::string_view kept = wanted == Wanted::outlines ? "outlines"
                                : wanted == Wanted::points ? "points"
                                                           : "lines";
  source.notes.push_back(
      fmt::format("only the {} are read; skipped: {}{}", kept, fmt::join(kinds, ", "),
                  open_lines_ > 0 ? "; to cover all the lines instead, use --cover lines" : ""));
}

void Contents::finish() {
  check_settings();
  if (wanted == Wanted::outlines && features.empty()) take_paths_and_circles();
  std::vector<std::string> tallied;
  for (const auto& [what, cases] : tallies_) {
    const std::string_view which = cases.first.empty() ? ""
                                   : cases.count == 1  ? ", "
                                                       : ", starting with ";
    tallied.push_back(fmt::format("{}: {}{}{}", what, cases.count, which, cases.first));
  }
  if (features.empty() && points.empty() && (wanted == Wanted::outlines || lines.empty())) {
    constexpr std::array lacks = {"polygon, closed path or circle", "points", "lines", "geometry"};
    tallied.insert(tallied.begin(),
                   fmt::format("the file holds no {} (polygons: {}, lines: {}, points: {})",
                               lacks.at(static_cast<std::size_t>(wanted)), polygon_count,
                               line_count, point_count));
    throw InputError(InputError::Kind::empty, fmt::format("{}", fmt::join(tallied, "; ")));
  }
  if (const std::vector<std::string>& layers = source.reading.layers;
      layers.size() > 1 && wanted != Wanted::outlines && !source.is_answer) {
    tallied.push_back(fmt::format("the layers {} are read as one; choose one with layer=",
                                  fmt::join(layers, ", ")));
  }
  move_to(source.notes, tallied);
  note_skipped();
  if (wanted == Wanted::outlines) lines.clear();
  check_weights();
  if (!names.empty()) names.resize(points.size());
}

}  // namespace cdcp::io
