#include "cdcp/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "gis/systems.hpp"
#include "job/choice.hpp"
#include "job/demand.hpp"
#include "job/files.hpp"
#include "job/hints.hpp"
#include "job/placing.hpp"
#include "job/siting.hpp"
#include "lonlat/earth.hpp"

namespace cdcp {
namespace {

using job::about;

// Sets what is to be covered: unless the options say, the first kind that the file holds.
Shapes read_region(const Input& input, Job& job, Notes& notes) {
  const auto expected = [&](Wanted kind) {
    return job::Expected{job::told_by(job.options.crs).crs, job.options.crs,
                         kind == Wanted::points ? max_vertices : 0, job.options.weight};
  };
  job.cover = job.options.cover != Wanted::everything
                  ? job.options.cover
                  : input.settings.as.value_or(Wanted::everything);
  if (job.cover != Wanted::everything && !job.options.weight.empty() && !input.settings.as) {
    Input told = input;  // or else the rows of a table would be points
    told.settings.as = job.cover;
    return job::read_input(told, job.cover, expected(job.cover), notes);
  }
  if (job.cover != Wanted::everything)
    return job::read_input(input, job.cover, expected(job.cover), notes);
  std::string bytes;
  try {
    if (!input.shapes) bytes = job::read_bytes(input.path);
  } catch (const InputError& error) {
    throw about(input.path, error);
  }
  std::optional<InputError> no_outline;
  for (const Wanted kind : {Wanted::outlines, Wanted::lines, Wanted::points}) {
    try {
      Shapes shapes = job::read_input(input, job.cover = kind, expected(kind), notes, &bytes);
      if (kind == Wanted::outlines || !job.options.weight.empty()) return shapes;
      notes.push_back(about(
          input.path, fmt::format("there is no polygon or closed path, so only the {} are covered",
                                  kind == Wanted::lines ? "lines" : "points")));
      return shapes;
    } catch (const InputError& error) {
      if (error.kind() != InputError::Kind::empty && (!no_outline || !job.options.weight.empty()))
        throw;
      if (!no_outline) no_outline = error;
    }
  }
  throw InputError(*no_outline);
}

// In the job's unit.
double rounding_of(const Shapes& layout, const Job& job) {
  const Point half = job::rounding_of(layout.points, layout.source.last_digit);
  if (half == Point{}) return 0;
  // Nearest to the equator a degree is longest. The step goes that way too, and so stays in range.
  const Point low =
      *std::min_element(layout.points.begin(), layout.points.end(),
                        [](Point a, Point b) { return std::abs(a.y) < std::abs(b.y); });
  Shapes step = {
      .source = layout.source,
      .points = {low,
                 {low.x - std::copysign(half.x, low.x), low.y - std::copysign(half.y, low.y)}}};
  try {
    Notes ignored;
    job::place_in_job(step, {}, job, ignored);
    return job.crs == Crs::planar ? lonlat::plane_distance(step.points[0], step.points[1])
                                  : lonlat::course(lonlat::canonical(step.points[0]),
                                                   lonlat::canonical(step.points[1]))
                                        .length;
  } catch (const InputError&) {
    return 0;  // the layout itself is refused next
  }
}

void take_layout(Shapes layout, Job& job, Notes& notes) {
  const std::string& path = job.options.layout->path;
  layout.features.clear();
  layout.lines.clear();
  job.layout = layout.source;
  job.terms = layout.terms;
  job.proofs = std::move(layout.proofs);
  job.rounding = rounding_of(layout, job);
  job::place_in_job(layout, path, job, notes);
  job::report_input(layout, "layout", job);
  job::separate_existing(layout, job, notes);
  job.centers = std::move(layout.points);
  job.labels.names = std::move(layout.names);
  job.radius = job.ample_radius = layout.radius;
  job.link_ratio = layout.link_ratio.value_or(1);
  if (layout.radius && !layout.link_ratio && !job.options.link_ratio &&
      job.layout.format == Format::csv) {
    notes.push_back(about(path,
                          "this answer does not record its link ratio, so that is taken as 1; give "
                          "any other with --link-ratio"));
  }
}

void take_background(const Input& input, Job& job, Notes& notes) {
  Shapes shapes = load_shapes(input, Wanted::everything, job, notes);
  shapes.source.reading.skipped += std::exchange(shapes.points, {}).size();
  if (shapes.features.empty() && shapes.lines.empty())
    throw InputError(
        InputError::Kind::empty,
        about(input.path,
              "a background needs outlines or lines; for a table of vertices, add as=area"));
  job::report_input(shapes, "background", job);
  for (NamedLine& line : shapes.lines) job.labels.background.push_back(std::move(line.points));
  for (Feature& feature : shapes.features) {
    lonlat::for_each_ring(feature.parts, [&](Ring& ring) {
      ring.push_back(ring.front());
      job.labels.background.push_back(std::move(ring));
    });
  }
}

void take_radius(const Length& radius, Job& job, Notes& notes) {
  const Scale scale = radius.in_metres ? scale_of(job, notes) : Scale{};
  job.radius = radius.value * scale.least;
  job.ample_radius = radius.value * scale.most;
  if (!radius.in_metres || job.labels.crs_name.empty() || job.labels.unit.empty()) return;
  std::string note =
      fmt::format("--radius {} on the ground is {:.7g} {} in {}",
                  radius.text.empty() ? fmt::format("{} m", radius.value) : radius.text,
                  *job.radius, job.labels.unit, gis::title_of(job.labels.crs_name));
  if (const double spread = scale.most / scale.least - 1; spread > 1e-3) {
    note += fmt::format(
        " where its scale is least, and {:.2g}% more elsewhere; to use that too, convert the file "
        "with ogr2ogr -t_srs EPSG:4326",
        100 * spread);
  }
  notes.push_back(about(job.path, note));
}

// As in Web Mercator, where a "metre" may be half of one.
void note_distortion(const Job& job, Notes& notes) {
  constexpr double most_unsaid = 0.01;
  if (job.crs == Crs::lonlat || !can_be_placed(job.labels)) return;
  const double metres = gis::find_system(job.labels.crs_name)->metres;
  const std::string title = gis::title_of(job.labels.crs_name);
  try {
    const Scale scale = scale_of(job, notes);
    if (std::max(scale.most * metres - 1, 1 - scale.least * metres) < most_unsaid) return;
    notes.push_back(about(
        job.path, fmt::format("lengths are those of the map: here 1 {} of {} is {:.3g} to {:.3g} m "
                              "on the ground; give --radius a unit to mean the ground",
                              job.labels.unit, title, 1 / scale.most, 1 / scale.least)));
  } catch (const InputError&) {
    notes.push_back(
        about(job.path,
              fmt::format("the region is out of the range of {}, so its lengths are only the map's",
                          title)));
  }
}

void doubt_unlabelled(const Job& job, Notes& notes) {
  if (!gis::looks_like_degrees(job::box_of(job.parts))) return;
  if (job.options.radius && job.options.radius->in_metres) {
    throw InputError(
        InputError::Kind::system,
        about(job.path,
              "--radius has a unit, and the coordinates look like degrees; add --crs lonlat "
              "or --crs latlon if they are, or --crs planar if they are metres"));
  }
  notes.push_back(
      about(job.path,
            "the coordinates look like degrees but are read as planar; add --crs "
            "lonlat if they are longitude and latitude, or --crs latlon for the reverse"));
}

void check_together(const JobOptions& options) {
  const auto refuse = [](const char* cause) {
    throw InputError(InputError::Kind::argument, cause);
  };
  if (options.hull && !options.weight.empty())
    refuse("a convex hull has no weights; leave out --hull or --weight");
  if (options.share && !(*options.share > 0 && *options.share <= 1))
    refuse("--share must be above 0 and at most 1, as in 0.95 or 95%");
  if (options.seeks_share && (options.share || options.reachable))
    refuse("give two of -k, --radius and --share, and the third is found");
  if (options.reachable && (options.share || (!options.radius && !options.layout)))
    refuse("--share reachable needs --radius");
}

void check_demand(const Job& job) {
  if (job.options.nearest && (job.cover != Wanted::points || job.options.hull)) {
    throw InputError(
        InputError::Kind::argument,
        about(job.path, "--nearest is for points to cover; if these are, add --cover points"));
  }
  const std::vector<double>& weights = job.siting.weights;
  if (!weights.empty() && *std::max_element(weights.begin(), weights.end()) == 0)
    throw InputError(about(job.path, "every weight is 0, so nothing counts"));
}

}  // namespace

Job load_job(const Input& region, const JobOptions& options, Notes& notes) {
  check_together(options);
  Job job;
  job.path = region.path;
  job.options = options;
  for (std::optional<Input>* input :
       {&job.options.layout, &job.options.existing, &job.options.gateways, &job.options.allowed,
        &job.options.avoid, &job.options.background, &job.options.skip}) {
    if (!*input) continue;
    (*input)->shapes.reset();
    for (Input& more : (*input)->more) more.shapes.reset();
  }
  Shapes shapes = read_region(region, job, notes);
  if (job.cover == Wanted::outlines) {
    const std::size_t all = shapes.features.size();
    shapes = {.source = std::move(shapes.source),
              .features = job::choose_features(std::move(shapes.features), job, notes)};
    shapes.source.reading.skipped += all - shapes.features.size();
    if (shapes.features.size() == 1) job.labels.title = shapes.features[0].name;
  }
  job.labels.title = printable(options.title.value_or(job.labels.title));
  job::Expected expected = {job::told_by(options.crs).crs, options.crs, 3 * max_sites};
  if (!expected.crs) {
    expected.crs = shapes.source.crs;
    expected.system = expected.crs == Crs::lonlat ? "lonlat" : shapes.source.crs_name;
  }
  std::optional<Shapes> layout;
  if (options.layout) layout = job::read_input(*options.layout, Wanted::points, expected, notes);
  if (!expected.crs)
    expected.crs = layout && layout->source.is_answer ? layout->source.crs : Crs::planar;
  std::vector<Shapes> sites = job::read_siting(options, expected, notes);
  bool is_labelled = false;
  try {
    is_labelled = job::place_region(shapes, layout ? &*layout : nullptr, sites, job, notes);
  } catch (const InputError& error) {
    throw about(job.path, error);
  }
  job::report_input(shapes, "region", job);
  job::hint_at_points_with_no_fix(shapes, job, notes);
  job::take_parts(shapes, job, notes);
  job::load_siting(std::move(sites), shapes, job, notes);
  job::skip_ground(job, notes);
  check_demand(job);
  if (options.background) take_background(*options.background, job, notes);
  if (layout) take_layout(std::move(*layout), job, notes);
  job::load_terms(job);
  if (!is_labelled) doubt_unlabelled(job, notes);
  if (options.radius) take_radius(*options.radius, job, notes);
  if (!options.radius || !options.radius->in_metres) note_distortion(job, notes);
  job.link_ratio = options.link_ratio.value_or(job.link_ratio);
  return job;
}

}  // namespace cdcp
