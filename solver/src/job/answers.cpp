// Solves and verifies a job, and words what goes wrong in the user's own terms.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "certify/least_count.hpp"
#include "gis/reproject.hpp"
#include "io/text.hpp"
#include "io/write/writers.hpp"
#include "job/files.hpp"
#include "job/hints.hpp"
#include "job/region.hpp"
#include "lonlat/bowed_sides.hpp"

namespace cdcp {
namespace {

using job::about;

// What rounding explains is forgiven only below this share of the radius.
constexpr double most_forgiven = 1e-3;

Cover find_cover(const Region& region, std::optional<std::size_t> k, double radius,
                 const Options& options) {
  return k ? solve(region, *k, options) : fewest_disks(region, radius, options);
}

Cover find_cover(const GeoRegion& region, std::optional<std::size_t> k, double radius,
                 const Options& options) {
  return k ? lonlat::solve_bowed(region, *k, options)
           : lonlat::fewest_bowed(region, radius, options);
}

// The solver quotes the radius and the link that it was given, which are in the job's unit and less
// a margin.
InputError in_own_numbers(const Job& job, const InputError& error) {
  if (!job.options.radius) return error;
  const Length& asked = *job.options.radius;
  std::string cause = error.cause();
  const auto restate = [&](std::string_view lead, double factor) {
    if (cause.find(lead) == std::string::npos) return;
    const std::size_t start = cause.find(lead) + lead.size();
    const std::size_t length = cause.substr(start).find_first_not_of("0123456789.e+-");
    if (!io::to_number(cause.substr(start, length))) return;
    cause.replace(start, length,
                  factor == 1 && !asked.text.empty()
                      ? asked.text
                      : fmt::format("{:.9g}{}", factor * asked.value, asked.in_metres ? " m" : ""));
  };
  restate("radius of ", 1);
  restate("of radius ", 1);
  restate("links of ", job.link_ratio);
  return {error.kind(), cause, error.place()};
}

template <typename AnyRegion>
Cover solve_checked(const Job& job, const AnyRegion& region, std::optional<std::size_t> k,
                    const Options& options) {
  Cover cover;
  try {
    cover = find_cover(region, k, job.radius.value_or(0), options);
  } catch (const InputError& error) {
    const bool dented = error.kind() == InputError::Kind::not_convex;
    throw job::about_region(
        job, job.parts, job.path, in_own_numbers(job, error),
        dented ? "; leave out --method, or cover the convex hull with --hull" : "");
  }
  // Where the map's scale varies, the proof has to hold for the largest disk on it.
  if (cover.min_disks && job.ample_radius > job.radius) {
    const std::size_t first = cover.existing + cover.unused.size() > 0 ? 0 : 1;
    cover.min_disks = detail::least_count(
        std::min(first, *cover.min_disks), *cover.min_disks, [&](std::size_t n) {
          return lower_bound(region, n, cover.link_ratio, job.siting) <= *job.ample_radius;
        });
  }
  const std::size_t added = cover.centers.size() - cover.existing;
  const bool may_be_fewer = !job.siting.is_default() || job.cover != Wanted::outlines;
  const bool as_asked =
      k ? added == *k || (may_be_fewer && added < *k) : cover.radius <= *job.radius;
  if constexpr (std::is_same_v<AnyRegion, Region>) {
    if (as_asked && confirm(region, cover, options.threads)) return cover;
  }
  const Verdict verdict = verify(region, cover, options.threads);
  if (verdict.ok() && as_asked) return cover;
  throw std::logic_error(fmt::format(
      "the answer failed its check (covered: {}, connected: {}, inside: {}, as asked: {})",
      verdict.covered, verdict.connected, verdict.inside, as_asked));
}

double distance_outside(const Region& region, const Verdict& verdict, std::size_t nth,
                        Point center) {
  return verdict.outside_by.empty() ? io::distance_outside(region, nullptr, center)
                                    : verdict.outside_by[nth];
}

double distance_outside(const GeoRegion& region, const Verdict& verdict, std::size_t nth,
                        Point center) {
  return verdict.outside_by.empty() ? io::distance_outside(region.plane(), &region, center)
                                    : verdict.outside_by[nth];
}

// What messages about the layout name.
const std::string& layout_path(const Job& job) {
  const JobOptions& options = job.options;
  return (options.layout     ? options.layout
          : options.existing ? options.existing
                             : options.gateways)
      ->path;
}

std::string with_unit(const Job& job, double length) {
  const std::string unit = job.crs == Crs::lonlat ? "m" : job.labels.unit;
  return fmt::format("{:.3g}{}{}", length, unit.empty() ? "" : " ", unit);
}

// A table that has been through a spreadsheet misses its own radius by a hair.
bool rounding_explains_radius(const Job& job, const Verdict& verdict) {
  if (job.options.radius || !job.radius || job.layout.format != Format::csv) return false;
  const double excess = verdict.needed_radius - verdict.radius;
  const double explained = job.rounding * std::max(1.0, 2 / job.link_ratio) +
                           job::rounding_of({{verdict.radius, 0}}, 0).x;
  return excess <= explained && excess < most_forgiven * verdict.radius;
}

// A projection's least scale is too strict for most of the region, so ask the ground itself.
bool holds_on_ground(const Job& job, const Region& region, const Verdict& verdict,
                     unsigned threads) {
  if (!(job.ample_radius > job.radius) || verdict.needed_radius > *job.ample_radius) return false;
  if (!job.siting.is_default() || job.cover != Wanted::outlines) return false;
  Shapes shapes = {.features = {{region.parts()}}, .points = job.centers};
  gis::reproject(shapes, {Crs::planar, job.labels.crs_name, job.sides},
                 {Crs::lonlat, "", Sides::geodesic});
  const Verdict on_ground = verify(GeoRegion(shapes.features[0].parts), shapes.points,
                                   job.options.radius->value, job.link_ratio, threads);
  return on_ground.covered && on_ground.connected;
}

bool holds_on_ground(const Job& /*job*/, const GeoRegion& /*region*/, const Verdict& /*verdict*/,
                     unsigned /*threads*/) {
  return false;  // it has been judged there already
}

template <typename AnyRegion>
Verdict judge(const Job& job, const AnyRegion& region, unsigned threads, Notes& notes) {
  const std::string& path = layout_path(job);
  Verdict verdict = verify(region, job.centers, job.radius, job.link_ratio, job.siting, threads);
  if (!(verdict.covered && verdict.connected) && rounding_explains_radius(job, verdict)) {
    notes.push_back(
        about(path, fmt::format("the layout is judged at {} more than its stated radius, which the "
                                "rounding of its numbers explains",
                                with_unit(job, verdict.needed_radius - verdict.radius))));
    verdict = verify(region, job.centers, std::nullopt, job.link_ratio, job.siting, threads);
  }
  if (!(verdict.covered && verdict.connected) && holds_on_ground(job, region, verdict, threads)) {
    notes.push_back(about(path,
                          "the layout reaches on the ground, so it is judged at the radius that it "
                          "needs on the map"));
    verdict = verify(region, job.centers, std::nullopt, job.link_ratio, job.siting, threads);
  }
  double farthest = 0;
  std::uint32_t which = 0;
  const std::size_t faults = verdict.outside.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < faults && job.rounding > 0; ++i) {
    const std::uint32_t index = verdict.outside[i];
    const double distance =
        distance_outside(region, verdict, i, job.centers.at(index - verdict.existing));
    if (distance > job.rounding || distance >= most_forgiven * verdict.radius) {
      if (!verdict.outside_by.empty()) verdict.outside_by[kept] = distance;
      verdict.outside[kept++] = index;
    } else if (distance >= farthest) {
      which = index;
      farthest = distance;
    }
  }
  const std::size_t forgiven = job.rounding > 0 ? faults - kept : 0;
  verdict.outside.resize(faults - forgiven);
  if (!verdict.outside_by.empty()) verdict.outside_by.resize(faults - forgiven);
  verdict.inside = verdict.outside.empty();
  if (forgiven > 0) {
    notes.push_back(
        about(path, fmt::format("center {} is {} outside, and counts as inside because the "
                                "rounding of its digits explains that{}",
                                which, with_unit(job, farthest),
                                forgiven > 1 ? fmt::format("; so do {} more", forgiven - 1) : "")));
  }
  return verdict;
}

void explain_failure(const Job& job, const Verdict& verdict, Notes& notes) {
  const std::string& path = layout_path(job);
  if (job.layout.is_answer && job.claims_networks && !verdict.inside &&
      job.siting.allowed == Allowed{}) {
    notes.push_back(about(path,
                          "an answer does not record its allowed ground; if it was solved with "
                          "--allowed, give that again"));
  }
  if (!job.layout.is_answer || job.layout.states_sides) return;
  if (job.crs == Crs::lonlat && job.sides == Sides::straight && !job.options.sides &&
      !(verdict.covered && verdict.inside)) {
    notes.push_back(about(path,
                          "this answer does not say which sides it assumed; cdcp 1.0 took them for "
                          "geodesics, which --sides geodesic still does"));
  }
}

}  // namespace

Cover solve_job(const Job& job, const JobRegion& region, std::optional<std::size_t> k,
                Options options) {
  if (!k && !job.radius)
    throw InputError(InputError::Kind::argument,
                     "give either -k, the number of disks, or --radius");
  options.link_ratio = job.link_ratio;
  options.siting = job.siting;
  return std::visit([&](const auto& any) { return solve_checked(job, any, k, options); }, region);
}

Verdict verify_job(const Job& job, const JobRegion& region, unsigned threads, Notes& notes) {
  if (!job.options.layout && !job.options.existing && !job.options.gateways)
    throw InputError(InputError::Kind::argument, "there is no layout to verify");
  try {
    Verdict verdict =
        std::visit([&](const auto& any) { return judge(job, any, threads, notes); }, region);
    explain_failure(job, verdict, notes);
    return verdict;
  } catch (const InputError& error) {
    throw job::about_region(job, {}, layout_path(job), error);
  }
}

}  // namespace cdcp
