// Solves and verifies a job, and words what goes wrong in the user's own terms.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/write/site_records.hpp"
#include "job/bowed_sides.hpp"
#include "job/files.hpp"
#include "job/ground.hpp"
#include "job/hints.hpp"
#include "job/proofs.hpp"
#include "job/region.hpp"

namespace cdcp {
namespace {

using job::about;

// What rounding explains is forgiven only below this share of the radius.
constexpr double most_forgiven = 1e-3;

// The job with the share that is in reach, if that is the one that it asks for.
std::optional<Job> with_share_in_reach(const Job& job, const JobRegion& region) {
  if (!job.options.reachable) return std::nullopt;
  Job settled = job;
  settled.siting.share = reach_of_job(job, region).analysis.covered_share;
  settled.options.reachable = false;
  if (!(settled.siting.share > 0))
    throw InputError(InputError::Kind::unreachable,
                     about(job.path, "nothing is in reach at this radius, under these options"));
  return settled;
}

// The solver is given the job's unit, and its messages are to have the user's own words.
detail::Asked asked_in(const Job& job) {
  detail::Asked asked = {.radius = job.radius.value_or(0), .ample = job.ample_radius.value_or(0)};
  if (const std::optional<Length>& given = job.options.radius) {
    const auto words = [&](double factor) {
      return factor == 1 && !given->text.empty()
                 ? given->text
                 : fmt::format("{:.9g}{}", factor * given->value, given->in_metres ? " m" : "");
    };
    asked.text = words(1);
    asked.link_text = words(job.link_ratio);
  }
  return asked;
}

// A map is solved at its least scale, which is safe. In the few cases where that would cost a first
// site or the whole answer, the ground itself is asked.
Cover fewest_on_map(Job job, const Region& region, const PreparedProblem& problem,
                    const Options& options) {
  detail::Asked asked = asked_in(job);
  const auto holds = [&](const Cover& cover) {
    return cover.radius <= asked.ample &&
           job::holds_on_ground(job, region, std::span(cover.centers).subspan(cover.existing),
                                options.threads);
  };
  std::size_t least = 0;
  if (!job.siting.existing.empty() || !job.siting.gateways.empty()) {
    Cover none = problem.solve(0, options);
    none.min_disks = 0;
    none.count_radius = std::max(asked.radius, none.radius);
    none.count_bound = "measured";
    if (none.radius <= asked.radius || holds(none)) return none;
    least = 1;
  }
  while (true) {
    Cover cover;
    try {
      cover = detail::fewest_disks(detail::Model::of(problem), asked, options);
    } catch (const InputError& error) {
      // A remedy is rounded up by less than this.
      if (!(error.remedy().radius.value_or(detail::infinity) <= 1.01 * asked.ample)) throw;
      asked.radius = std::min(error.remedy().radius.value_or(0), asked.ample);
      cover = detail::fewest_disks(detail::Model::of(problem), asked, options);
      if (!holds(cover)) throw;
      return cover;
    }
    if (cover.min_disks.value_or(0) < least) {
      cover.min_disks = least;
      cover.count_radius = asked.radius;
      cover.count_bound = "measured";
      cover.count_certificate = {};
    }
    // Relays may have gone beyond the box that the scale was taken over.
    job.centers = cover.centers;
    Notes ignored;
    asked.radius = job.options.radius.value().value * scale_of(job, ignored).least;
    if (cover.radius <= asked.radius) return cover;
  }
}

Cover find_cover(const Job& job, const JobRegion& region, const PreparedProblem& problem,
                 std::optional<std::size_t> k, const Options& options) {
  if (const auto* ground = std::get_if<GeoRegion>(&region);
      ground != nullptr && job::needs_hull(*ground, options))
    return job::solve_bowed(*ground, k, asked_in(job), options);
  if (k && job.options.seeks_share)
    return problem.most_covered(*k, job.radius.value_or(0), options);
  if (k) return problem.solve(*k, options);
  if (job.ample_radius > job.radius && !job.siting.is_default())
    return fewest_on_map(job, std::get<Region>(region), problem, options);
  return detail::fewest_disks(detail::Model::of(problem), asked_in(job), options);
}

void note_gateways(const Siting& siting, std::span<const std::uint32_t> hops, Notes& notes) {
  const auto gateways = static_cast<std::size_t>(std::count(hops.begin(), hops.end(), 0U));
  const auto stranded = static_cast<std::size_t>(std::count(hops.begin(), hops.end(), no_gateway));
  if (siting.survive > 0 && siting.gateways.size() == 1)
    notes.emplace_back("there is only one gateway: the network outlives it, but then reaches none");
  if (siting.needs_gateways() || stranded == 0) return;
  notes.push_back(fmt::format("{}; --need-gateways would require it of all",
                              stranded + gateways == hops.size()
                                  ? "no site reaches a gateway"
                                  : fmt::format("{} of the sites reach no gateway", stranded)));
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

// As the text of a verdict calls a center of the layout: beside existing sites, by its own row.
std::string title_of(const Job& job, const Verdict& verdict, std::uint32_t center) {
  if (center >= verdict.existing && verdict.existing + verdict.unused.size() > 0) {
    const auto place = std::span(job.centers).subspan(center - verdict.existing, 1);
    if (std::string row = io::SiteRecords(job.labels, place, {true}).title(0); !row.empty())
      return row;
  }
  return fmt::format("center {}", center);
}

Verdict judge(const Job& job, const JobRegion& region, const PreparedProblem& problem,
              unsigned threads, Notes& notes) {
  const std::string& path = layout_path(job);
  Verdict verdict = problem.verify(job.centers, job.radius, job.link_ratio, threads);
  if (!(verdict.covered && verdict.connected) && rounding_explains_radius(job, verdict)) {
    notes.push_back(
        about(path, fmt::format("the layout is judged at {} more than its stated radius, which the "
                                "rounding of its numbers explains",
                                with_unit(job, verdict.needed_radius - verdict.radius))));
    verdict = problem.verify(job.centers, std::nullopt, job.link_ratio, threads);
  }
  // A projection's least scale is too strict for most of the region, so ask the ground itself.
  if (!(verdict.covered && verdict.connected) && job.ample_radius > job.radius &&
      verdict.needed_radius <= job.ample_radius &&
      job::holds_on_ground(job, std::get<Region>(region), job.centers, threads)) {
    notes.push_back(about(path,
                          "the layout reaches on the ground, so it is judged at the radius that it "
                          "needs on the map"));
    verdict = problem.verify(job.centers, std::nullopt, job.link_ratio, threads);
  }
  double farthest = 0;
  std::uint32_t which = 0;
  const std::size_t faults = verdict.outside.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < faults && job.rounding > 0; ++i) {
    const std::uint32_t index = verdict.outside[i];
    const double distance = verdict.outside_by[i];
    if (distance == 0 || distance > job.rounding || distance >= most_forgiven * verdict.radius) {
      verdict.outside_by[kept] = distance;
      verdict.outside[kept++] = index;
    } else if (distance >= farthest) {
      which = index;
      farthest = distance;
    }
  }
  const std::size_t forgiven = job.rounding > 0 ? faults - kept : 0;
  verdict.outside.resize(faults - forgiven);
  verdict.outside_by.resize(faults - forgiven);
  verdict.inside = verdict.outside.empty();
  if (forgiven > 0) {
    notes.push_back(
        about(path, fmt::format("{} is {} outside, and counts as inside because the "
                                "rounding of its digits explains that{}",
                                title_of(job, verdict, which), with_unit(job, farthest),
                                forgiven > 1 ? fmt::format("; so do {} more", forgiven - 1) : "")));
  }
  return verdict;
}

void explain_failure(const Job& job, const Verdict& verdict, Notes& notes) {
  const std::string& path = layout_path(job);
  note_gateways(job.siting, verdict.hops, notes);
  if (!verdict.ok() && !verdict.best_choice) {
    notes.push_back(about(
        path,
        "there are too many choices of existing sites to try them all, and another may pass"));
  }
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
  if (job.options.seeks_share && !(k && job.radius))
    throw InputError(InputError::Kind::argument, "to cover the most, give both -k and --radius");
  if (const std::optional<Job> settled = with_share_in_reach(job, region))
    return solve_job(*settled, region, k, std::move(options));
  options.link_ratio = job.link_ratio;
  options.siting = job.siting;
  std::optional<PreparedProblem> problem;
  Cover cover;
  try {
    cover = find_cover(job, region, problem.emplace(job::prepare(region, job.siting)), k, options);
  } catch (const InputError& error) {
    const bool dented = error.kind() == InputError::Kind::not_convex;
    throw job::about_region(
        job, job.parts, job.path, error,
        dented ? "; leave out --method, or cover the convex hull with --hull" : "");
  }
  const std::size_t added = cover.centers.size() - cover.existing;
  const bool may_be_fewer = !job.siting.is_default() || job.cover != Wanted::outlines;
  const bool is_in_range = cover.radius <= std::max(job.radius, job.ample_radius);
  const bool as_asked = (!k || added == *k || (may_be_fewer && added < *k)) &&
                        (is_in_range || (k && !job.options.seeks_share));
  if (as_asked && problem->confirm(cover, options.threads))
    return problem->analysed(std::move(cover), job.options.nearest);
  const Verdict verdict = problem->verify(cover, options.threads);
  throw std::logic_error(fmt::format(
      "the answer failed its check (covered: {}, connected: {}, inside: {}, as asked: {})",
      verdict.covered, verdict.connected, verdict.inside, as_asked));
}

Cover reach_of_job(const Job& job, const JobRegion& region) {
  if (!job.radius) throw InputError(InputError::Kind::argument, "--share reachable needs --radius");
  Siting siting = job.siting;
  siting.share = 0;
  try {
    return job::prepare(region, siting).reachable(*job.radius, job.link_ratio);
  } catch (const InputError& error) {
    throw job::about_region(job, job.parts, job.path, error);
  }
}

void note_answer(const Job& job, std::optional<std::size_t> k, const Cover& cover, Notes& notes) {
  note_gateways(job.siting, cover.hops, notes);
  if (cover.existing > 0 && cover.centers.size() > max_sites)
    notes.push_back(fmt::format(
        "the answer has more than the {} sites that --existing can read back", max_sites));
  if (const std::size_t added = cover.centers.size() - cover.existing; k && added < *k)
    notes.push_back(fmt::format("{} of the {} new sites are enough: more would {}", added, *k,
                                cover.share_bound ? "add nothing" : "not bring the radius down"));
}

Verdict verify_job(const Job& job, const JobRegion& region, unsigned threads, Notes& notes) {
  if (!job.options.layout && !job.options.existing && !job.options.gateways)
    throw InputError(InputError::Kind::argument, "there is no layout to verify");
  if (const std::optional<Job> settled = with_share_in_reach(job, region))
    return verify_job(*settled, region, threads, notes);
  try {
    const PreparedProblem problem = job::prepare(region, job.siting);
    Verdict verdict = problem.analysed(judge(job, region, problem, threads, notes), job.centers,
                                       job.link_ratio, job.options.nearest);
    verdict.proofs = job::check_answer(job, region, problem);
    explain_failure(job, verdict, notes);
    return verdict;
  } catch (const InputError& error) {
    throw job::about_region(job, {}, layout_path(job), error);
  }
}

}  // namespace cdcp
