#include "job/demand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "gis/mend.hpp"
#include "gis/reproject.hpp"
#include "job/files.hpp"
#include "job/region.hpp"
#include "lonlat/earth.hpp"
#include "text/text.hpp"

namespace cdcp::job {
namespace {

double sum_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// Its area or its length.
double size_of(const Polygon& part, const Job& job) {
  if (job.cover == Wanted::outlines)
    return job.crs == Crs::planar ? Region(part).area() : GeoRegion({part}, job.sides).area();
  double length = 0;
  for (std::size_t i = 1; i < part.outer.size(); ++i) {
    const Point a = part.outer[i - 1];
    const Point b = part.outer[i];
    length += job.crs == Crs::planar
                  ? lonlat::plane_distance(a, b)
                  : lonlat::course(lonlat::canonical(a), lonlat::canonical(b)).length;
  }
  return length;
}

// Adds the pieces to the job's parts. They share the weight by their sizes, out of that of `whole`
// if they are only what is left of it.
void add_weighted(std::vector<Polygon> pieces, double weight, const Polygon* whole, Job& job) {
  std::vector<double> sizes(pieces.size());
  double total = 0;
  try {
    for (std::size_t i = 0; i < pieces.size() && (pieces.size() > 1 || whole != nullptr); ++i)
      sizes[i] = size_of(pieces[i], job);
    total = std::max(sum_of(sizes), whole != nullptr ? size_of(*whole, job) : 0);
  } catch (const InputError& error) {
    throw about_region(job, pieces, job.path, error);
  }
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    job.siting.weights.push_back(
        weight * (total > 0 ? sizes[i] / total : 1 / static_cast<double>(pieces.size())));
    job.parts.push_back(std::move(pieces[i]));
  }
}

std::vector<Polygon> all_valid(std::vector<Polygon> parts, const Job& job, Notes& notes) {
  std::vector<Polygon> valid;
  for (Polygon& part : parts) {
    for (Polygon& piece : made_valid(job, std::move(part), job.path, notes))
      valid.push_back(std::move(piece));
  }
  return valid;
}

void take_weighted(Shapes& region, Job& job, Notes& notes) {
  const auto checked = [&](std::optional<double> weight, std::size_t index) {
    if (!weight || !(*weight >= 0 && *weight <= max_coordinate)) {
      throw InputError(about(
          job.path, fmt::format("row {}: the weight is {}, and must be a finite number from 0",
                                index + 1, weight ? fmt::format("{}", *weight) : "missing")));
    }
    return *weight;
  };
  for (std::size_t i = 0; job.cover == Wanted::outlines && i < region.features.size(); ++i) {
    Feature& feature = region.features[i];
    add_weighted(all_valid(std::move(feature.parts), job, notes), checked(feature.weight, i),
                 nullptr, job);
  }
  for (std::size_t i = 0; job.cover == Wanted::lines && i < region.lines.size();) {
    const double weight = checked(region.lines[i].weight, i);
    std::vector<Polygon> pieces;
    do {
      pieces.push_back({std::move(region.lines[i++].points)});
    } while (i < region.lines.size() && !region.lines[i].weight);
    add_weighted(std::move(pieces), weight, nullptr, job);
  }
  for (std::size_t i = 0; job.cover == Wanted::points && i < region.points.size(); ++i) {
    job.siting.weights.push_back(
        checked(i < region.weights.size() ? std::optional(region.weights[i]) : std::nullopt, i));
    job.parts.push_back({{region.points[i]}});
  }
}

void note_unused_weights(const Shapes& region, const Job& job, Notes& notes) {
  constexpr std::string_view words =
      " weight weights population pop people persons residents inhabitants households dwellings "
      "demand customers subscribers einwohner ";
  const std::size_t count = region.features.size() + region.lines.size() + region.points.size();
  if (job.options.hull || (count < 2 && region.source.reading.columns.size() != 2)) return;
  const std::vector<std::string>& columns = region.source.attributes;
  const auto found = std::find_if(columns.begin(), columns.end(), [&](const std::string& column) {
    return io::mentions(column, words);
  });
  if (found == columns.end()) return;
  notes.push_back(about(job.path, fmt::format("the column {} looks like weights, and is not used; "
                                              "--weight {} would use it",
                                              io::quoted(*found), shell_word(*found))));
}

// An overlay takes sides in degrees for straight.
std::vector<Polygon> with_sides(std::vector<Polygon> parts, bool are_paths, Sides from, Sides to,
                                const Job& job) {
  if (job.crs == Crs::planar || from == to) return parts;
  for (Polygon& part : parts) {
    Shapes shapes;
    if (are_paths) shapes.lines = {{std::move(part.outer)}};
    if (!are_paths) shapes.features = {{{part}}};
    gis::reproject(shapes, {Crs::lonlat, "", from}, {Crs::lonlat, "", to});
    part = are_paths ? Polygon{shapes.lines[0].points} : shapes.features[0].parts[0];
  }
  return parts;
}

// The hull becomes an outline like any other.
void take_hull(Job& job, Notes& notes) {
  const JobRegion hull = make_region(job, notes);
  if (const auto* ground = std::get_if<GeoRegion>(&hull)) {
    Ring ring = ground->plane().parts()[0].outer;
    for (Point& vertex : ring) vertex = ground->to_lonlat(vertex);
    job.parts = with_sides({Polygon{ring}}, false, Sides::geodesic, job.sides, job);
  } else {
    job.parts = std::get<Region>(hull).parts();
  }
  job.options.hull = false;
  job.cover = Wanted::outlines;
}

void allow_parts(const std::vector<Polygon>& parts, Job& job) {
  if (job.options.allowed || job.options.anywhere) return;
  job.labels.allows_skipped = true;
  Allowed& allowed = job.siting.allowed;
  if (allowed != Allowed{}) return;
  for (const Polygon& part : parts) {
    if (job.cover == Wanted::outlines) allowed.polygons.push_back(part);
    if (job.cover == Wanted::lines) allowed.lines.push_back(part.outer);
    if (job.cover == Wanted::points) allowed.points.push_back({part.outer[0]});
  }
}

// The records of the region's points come first, and keep step with them. A skipped point's still
// tells of a center that stands there.
void move_records_back(const std::vector<gis::Rest>& rests, std::vector<Record>& records) {
  std::vector<Record> kept;
  std::vector<Record> skipped;
  for (std::size_t i = 0; i < records.size(); ++i)
    (records[i].input == 0 && rests.at(i) ? skipped : kept).push_back(std::move(records[i]));
  std::move(skipped.begin(), skipped.end(), std::back_inserter(kept));
  records = std::move(kept);
}

}  // namespace

void take_parts(Shapes& region, Job& job, Notes& notes) {
  job.labels.weight = printable(job.options.weight);
  if (!job.options.weight.empty()) return take_weighted(region, job, notes);
  note_unused_weights(region, job, notes);
  if (job.cover == Wanted::outlines) {
    for (Feature& feature : region.features)
      std::move(feature.parts.begin(), feature.parts.end(), std::back_inserter(job.parts));
  } else if (job.cover == Wanted::points) {
    for (const Point point : region.points) job.parts.push_back({{point}});
  } else {
    for (NamedLine& line : region.lines) job.parts.push_back({std::move(line.points)});
  }
}

void skip_ground(Job& job, Notes& notes) {
  if (!job.options.skip) return;
  const std::string& path = job.options.skip->path;
  if (job.options.hull) take_hull(job, notes);
  const bool are_paths = job.cover != Wanted::outlines;
  std::vector<Polygon> parts = std::exchange(job.parts, {});
  const std::vector<double> weights = std::exchange(job.siting.weights, {});
  if (!are_paths && weights.empty()) parts = all_valid(std::move(parts), job, notes);
  const auto rests = gis::subtract(
      with_sides(parts, are_paths, job.sides, Sides::straight, job), are_paths,
      with_sides(job.labels.skipped, false, job.sides, Sides::straight, job), job.crs);
  if (!rests) {
    throw InputError(about(
        path, has_geos() ? "these polygons cannot be taken out of the region, as when either goes "
                           "round a pole; cut them out in a map program"
                         : "--skip needs GEOS, and this cdcp lacks it"));
  }
  std::size_t cut = 0;
  std::size_t gone = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const gis::Rest& rest = (*rests)[i];
    std::vector<Polygon> pieces =
        rest ? with_sides(*rest, are_paths, Sides::straight, job.sides, job)
             : std::vector{parts[i]};
    if (rest) ++(pieces.empty() ? gone : cut);
    if (rest && !are_paths) pieces = all_valid(std::move(pieces), job, notes);
    if (weights.empty()) {
      std::move(pieces.begin(), pieces.end(), std::back_inserter(job.parts));
    } else {
      add_weighted(std::move(pieces), weights[i], rest ? &parts[i] : nullptr, job);
    }
  }
  if (job.parts.empty())
    throw InputError(InputError::Kind::empty, about(path, "--skip leaves nothing to cover"));
  if (cut + gone == 0)
    return notes.push_back(about(path, "none of this lies in the region, so nothing is skipped"));
  allow_parts(parts, job);
  if (job.cover == Wanted::points) move_records_back(*rests, job.labels.records);
  std::string note = job.cover == Wanted::points
                         ? fmt::format("{} of the {} points are skipped", gone, parts.size())
                         : fmt::format("the region's {} are skipped: {} in part and {} whole",
                                       are_paths ? "lines" : "polygons", cut, gone);
  if (!weights.empty())
    note +=
        fmt::format(", with {:.6g} of the weight", sum_of(weights) - sum_of(job.siting.weights));
  if (job.labels.allows_skipped && !job.options.avoid)
    note += "; new sites may still stand there, unless --avoid forbids it";
  notes.push_back(about(path, note));
}

}  // namespace cdcp::job
