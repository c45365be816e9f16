#include "certify/proof.hpp"

#include <utility>

#include "certify/layer_bound.hpp"
#include "certify/lower_bound.hpp"
#include "certify/witness_bound.hpp"

namespace cdcp::detail {
namespace {

// For each argument, in steps of about a nanosecond. It follows the search's own budget. Where one
// argument wins, the other soon gives up.
double work_of(const Problem& problem, const ProofEffort& effort) {
  constexpr double work_per_disk = 2e6;  // at effort 1
  if (effort.effort == 0 || (effort.stop && effort.stop())) return 0;
  const std::size_t disks = std::clamp<std::size_t>(problem.k, 1, 100);
  return effort.effort * work_per_disk * static_cast<double>(disks);
}

}  // namespace

void prove_radius(const Problem& problem, double reached, const ProofEffort& effort, Cover& cover) {
  const Frame& frame = problem.shape.frame();
  const std::string known = cover.bound;
  LowerBound best = lower_bound(problem);
  if (const double radius = frame.to_local(cover.lower_bound); radius > best.radius) {
    best = {radius, known};
  }
  cover.certificate = {.widening = frame.to_world(best.widening)};
  constexpr double close_enough = 1.002;
  if (const double work = reached > close_enough * best.radius ? work_of(problem, effort) : 0;
      work > 0) {
    const LayerBound layered = layer_bound(problem, best.radius, reached, work);
    if (layered.radius > best.radius) {
      best = {layered.radius, "layers"};
      cover.certificate = {.layering = layered.layering};
    }
    WitnessBound weighed = witness_bound(problem, best.radius, reached, {work, effort.stop});
    if (weighed.radius > best.radius) {
      best = {weighed.radius, "witnesses"};
      cover.certificate = {.witnesses = std::move(weighed.witnesses)};
    }
  }
  cover.lower_bound = frame.to_world(best.radius);
  cover.bound = best.name;
  map_places(cover.certificate, [&](Point p) { return frame.to_world(p); });
}

void prove_count(const Problem& problem, double radius, const ProofEffort& effort, Cover& cover) {
  std::size_t& least = cover.min_disks.value();
  const double work = least < problem.k ? work_of(problem, effort) : 0;
  if (work == 0) return;
  const Layering layering = affordable_layering(problem.with_count(least), radius, work / 2);
  // A layout may reach the radius only by its slack, and then no count is worth stating.
  if (const std::size_t needed = disks_needed(problem, layering, radius);
      needed > least && needed <= problem.k) {
    least = needed;
    cover.count_certificate = {.layering = layering};
  }
  WitnessCount weighed = witness_count(problem, least, radius, {work, effort.stop});
  if (weighed.disks > least) {
    least = weighed.disks;
    cover.count_certificate = {.witnesses = std::move(weighed.witnesses)};
  }
  map_places(cover.count_certificate, [&](Point p) { return problem.shape.frame().to_world(p); });
}

std::size_t certified_count(const Problem& problem, Certificate certificate, double radius) {
  const Frame& frame = problem.shape.frame();
  map_places(certificate, [&](Point p) { return frame.to_local(p); });
  return certificate.witnesses.empty()
             ? disks_needed(problem, certificate.layering, frame.to_local(radius))
             : disks_needed(problem, certificate.witnesses, frame.to_local(radius));
}

}  // namespace cdcp::detail
