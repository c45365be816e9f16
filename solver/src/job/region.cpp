// From a job's polygons to a valid region: the hull, or else dissolved and repaired.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "geometry/vec.hpp"
#include "gis/mend.hpp"
#include "job/files.hpp"
#include "job/region.hpp"
#include "lonlat/earth.hpp"

namespace cdcp {
namespace job {
namespace {

// A fault is slight, and repaired unasked, if less than this share of the area is in doubt.
constexpr double slight_fault = 1e-3;

JobRegion region_of(const Job& job, const std::vector<Polygon>& parts) {
  if (job.crs == Crs::lonlat) return GeoRegion(parts, job.sides);
  return Region(parts);
}

JobRegion lines_or_points(const Job& job) {
  std::vector<Line> lines;
  std::vector<Point> points;
  for (const Polygon& part : job.parts) {
    if (job.cover == Wanted::lines) lines.push_back(part.outer);
    if (job.cover == Wanted::points) points.push_back(part.outer[0]);
  }
  if (job.crs == Crs::planar)
    return lines.empty() ? Region::of_points(points) : Region::of_lines(lines);
  return lines.empty() ? GeoRegion::of_points(points, job.sides)
                       : GeoRegion::of_lines(lines, job.sides);
}

bool is_repairable(const InputError& error) {
  return error.kind() == InputError::Kind::crossing ||
         error.kind() == InputError::Kind::misplaced_hole;
}

JobRegion hull_of(const Job& job) {
  if (job.crs == Crs::lonlat) return GeoRegion::hull_of_parts(job.parts, job.sides);
  std::vector<Point> points;
  for (const Polygon& part : job.parts)
    points.insert(points.end(), part.outer.begin(), part.outer.end());
  return Region::hull_of(points);
}

// Parts that are apart cannot merge, and most are, so GEOS is not loaded for them.
bool boxes_may_meet(const std::vector<Polygon>& parts) {
  constexpr std::size_t most_compared = 300;
  if (parts.size() > most_compared) return true;
  std::vector<Box> boxes;
  for (const Polygon& part : parts) {
    if (part.outer.size() < 3) continue;
    const auto [west, east] = std::minmax_element(part.outer.begin(), part.outer.end(),
                                                  [](Point a, Point b) { return a.x < b.x; });
    const auto [south, north] = std::minmax_element(part.outer.begin(), part.outer.end(),
                                                    [](Point a, Point b) { return a.y < b.y; });
    for (const Box& box : boxes) {
      if (west->x <= box.max.x && box.min.x <= east->x && south->y <= box.max.y &&
          box.min.y <= north->y)
        return true;
    }
    boxes.push_back({{west->x, south->y}, {east->x, north->y}});
  }
  return false;
}

// Unlike an island in a bay, which is not worth an overlay of the whole coast.
bool share_a_vertex(const std::vector<Polygon>& parts) {
  std::vector<std::tuple<double, double, const Polygon*>> vertices;
  for (const Polygon& part : parts) {
    if (part.outer.size() < 3) continue;
    for (const Point point : part.outer) vertices.emplace_back(point.x, point.y, &part);
  }
  std::sort(vertices.begin(), vertices.end());
  return std::adjacent_find(vertices.begin(), vertices.end(), [](const auto& a, const auto& b) {
           return std::get<0>(a) == std::get<0>(b) && std::get<1>(a) == std::get<1>(b) && a != b;
         }) != vertices.end();
}

// The union covers the same ground, so if it is refused the parts can still be tried.
JobRegion dissolved(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                    Notes& notes) {
  if (boxes_may_meet(parts) && (job.options.feature == "all" || share_a_vertex(parts))) {
    if (const auto merged = gis::dissolve(parts, job.crs, job.sides)) {
      try {
        JobRegion region = region_of(job, *merged);
        notes.push_back(
            about(path, fmt::format("{} polygons that touch or overlap are dissolved into {}",
                                    parts.size(), merged->size())));
        return region;
      } catch (const InputError&) {
      }
    }
  }
  return region_of(job, parts);
}

// Whether long sides cross more often than that, as they do between points in no order. A repair
// takes time and memory for each crossing.
bool is_tangled(const std::vector<Polygon>& parts, std::size_t most) {
  constexpr double most_pairs = 5e7;
  double pairs = 0;
  std::size_t crossings = 0;
  lonlat::for_each_ring(parts, [&](const Ring& ring) {
    const double least = detail::extent(detail::box_of(ring)) / 50;
    std::vector<std::pair<Point, Point>> sides;
    lonlat::for_each_side(ring, [&](Point a, Point b) {
      if (crossings > most || pairs > most_pairs || detail::norm(b - a) < least) return;
      const auto parts_ends = [](Point p, Point q, Point r, Point s) {
        return detail::cross(q - p, r - p) * detail::cross(q - p, s - p) < 0;
      };
      for (const auto& side : sides)
        crossings +=
            parts_ends(a, b, side.first, side.second) && parts_ends(side.first, side.second, a, b)
                ? 1
                : 0;
      pairs += static_cast<double>(sides.size());
      sides.emplace_back(a, b);
    });
  });
  return crossings > most;
}

struct Repaired {
  std::vector<Polygon> parts;
  JobRegion region;
};

Repaired repaired(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                  const InputError& fault, Notes& notes) {
  const auto refusal = [&](const std::string& advice) {
    return about_region(job, parts, path, fault, advice);
  };
  const bool is_region = &parts == &job.parts;
  const bool is_table =
      is_region && !job.labels.inputs.empty() && job.labels.inputs[0].columns.size() == 2;
  const std::string otherwise =
      !is_region
          ? ""
          : fmt::format(
                ", or cover its convex hull with --hull{}",
                is_table ? "; if the rows are places and not corners, use --cover points" : "");
  if (is_tangled(parts, job.options.repair ? 200'000 : 10'000))
    throw refusal("; it crosses itself too often for a repair, so mend it" + otherwise);
  const std::optional<gis::Repair> repair = gis::repair(parts, job.crs);
  if (!repair) {
    throw refusal(fmt::format("; mend it{}{}",
                              has_geos() ? "" : " (this cdcp lacks GEOS, which could)", otherwise));
  }
  const std::string share = repair->change < 1e-8    ? "next to none"
                            : repair->change > 0.995 ? "all"
                                                     : fmt::format("{:.2g}%", 100 * repair->change);
  if (repair->change >= slight_fault && !job.options.repair) {
    throw refusal(fmt::format(
        "; that puts {} of the area in doubt, so mend it, accept a repair with --repair{}", share,
        otherwise));
  }
  std::optional<JobRegion> region;
  Notes later;
  try {
    region = dissolved(job, repair->parts, path, later);
  } catch (const InputError&) {
    throw refusal("; mend it" + otherwise);
  }
  if (repair->stray_holes > 0) {
    notes.push_back(
        about(path, fmt::format("holes that lie outside their polygon are taken as parts: {}",
                                repair->stray_holes)));
  }
  if (repair->stray_holes == 0 || repair->change > 1e-12) {
    notes.emplace_back(
        refusal(fmt::format("; the outline is repaired, which changes {} of its area", share))
            .what());
  }
  notes.insert(notes.end(), later.begin(), later.end());
  return {repair->parts, *region};
}

}  // namespace

InputError about_region(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                        const InputError& error, std::string_view advice) {
  std::optional<Point> place = error.place();
  if (place && job.crs == Crs::lonlat) {
    // The place has been through the projection, which blurs its last digits.
    constexpr double blur = 1e-11;
    const Point blurred = *place;
    lonlat::for_each_ring(parts, [&](const Ring& ring) {
      for (const Point vertex : ring) {
        if (std::hypot(std::remainder(vertex.x - blurred.x, 360), vertex.y - blurred.y) < blur)
          place = vertex;
      }
    });
    if (!job.labels.datum.empty() && error.kind() != InputError::Kind::coordinate) {
      const Point own = as_in_file(job, {*place})[0];
      place = {std::round(own.x * 1e9) / 1e9, std::round(own.y * 1e9) / 1e9};
    }
  }
  const bool is_swapped = error.kind() == InputError::Kind::coordinate && place &&
                          job.crs == Crs::lonlat && std::abs(place->x) <= 90 &&
                          std::abs(place->y) <= 360;
  if (is_swapped) advice = "; if so, use --crs latlon, or correct the header";
  if (advice.empty()) return about(path, error.at(place));
  return error.saying(about(path, fmt::format("{}{}", error.at(place).what(), advice)))
      .at(std::nullopt);
}

std::vector<Polygon> made_valid(const Job& job, Polygon polygon, const std::string& path,
                                Notes& notes) {
  std::vector<Polygon> parts = {std::move(polygon)};
  try {
    region_of(job, parts);
  } catch (const InputError& error) {
    if (!is_repairable(error)) throw about_region(job, parts, path, error);
    return repaired(job, parts, path, error, notes).parts;
  }
  return parts;
}

}  // namespace job

JobRegion make_region(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                      Notes& notes) {
  try {
    return job::dissolved(job, parts, path, notes);
  } catch (const InputError& error) {
    if (!job::is_repairable(error)) throw job::about_region(job, parts, path, error);
    return job::repaired(job, parts, path, error, notes).region;
  }
}

JobRegion make_region(const Job& job, Notes& notes) {
  const bool is_area = !job.options.hull && job.cover == Wanted::outlines;
  if (is_area && job.options.weight.empty()) return make_region(job, job.parts, job.path, notes);
  try {
    if (is_area) return job::region_of(job, job.parts);  // each part has its weight
    return job.options.hull ? job::hull_of(job) : job::lines_or_points(job);
  } catch (const InputError& error) {
    throw job::about_region(job, job.parts, job.path, error);
  }
}

}  // namespace cdcp
