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

Certificate in_user_coordinates(const Problem& problem, Certificate certificate) {
  const auto convert = [&](Point& p) {
    p = problem.metric.surface != nullptr ? problem.metric.to_user(p)
                                          : problem.shape.frame().to_world(p);
  };
  for (Witness& witness : certificate.witnesses) convert(witness.place);
  if (certificate.layering.cells > 0) convert(certificate.layering.root);
  return certificate;
}

}  // namespace

void prove_radius(Bounds& bounds, std::size_t k, double reached, const ProofEffort& effort,
                  Cover& cover) {
  const Problem problem = bounds.problem().with_count(k);
  const Frame& frame = problem.shape.frame();
  LowerBound best = bounds.in_plane(k);
  Certificate certificate = {.widening = frame.to_world(best.widening)};
  constexpr double close_enough = 1.002;
  if (const double work =
          k > 0 && reached > close_enough * best.radius ? work_of(problem, effort) : 0;
      work > 0) {
    const LayerBound layered = layer_bound(problem, best.radius, reached, work);
    if (layered.radius > best.radius) {
      best = {layered.radius, "layers"};
      certificate = {.layering = layered.layering};
    }
    // Witnesses know no links. Sought as if there were none, they prove as much as they then would.
    WitnessBound weighed = witness_bound(problem, bounds.unlinked(k).radius, reached,
                                         {work, effort.stop}, best.radius);
    if (weighed.radius > best.radius) {
      best = {weighed.radius, "witnesses"};
      certificate = {.witnesses = std::move(weighed.witnesses)};
    }
  }
  best = bounds.on_surface(best, k);
  cover.lower_bound = frame.to_world(best.radius);
  cover.bound = best.name;
  cover.certificate =
      best.name == "area" ? Certificate{} : in_user_coordinates(problem, std::move(certificate));
}

void prove_count(Bounds& bounds, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover) {
  const Problem problem = bounds.problem().with_count(k);
  std::size_t& least = cover.min_disks.value();
  radius = bounds.plane_radius(radius, k);
  const double work = least < k && radius < infinity ? work_of(problem, effort) : 0;
  if (work == 0) return;
  Certificate certificate;
  const Layering layering = affordable_layering(problem.with_count(least), radius, work / 2);
  // A layout may reach the radius only by its slack, and then no count is worth stating.
  if (const std::size_t needed = disks_needed(problem, layering, radius);
      needed > least && needed <= k) {
    least = needed;
    certificate = {.layering = layering};
  }
  WitnessCount weighed = witness_count(problem, least, radius, {work, effort.stop});
  if (weighed.disks > least) {
    least = weighed.disks;
    certificate = {.witnesses = std::move(weighed.witnesses)};
  }
  cover.count_certificate = in_user_coordinates(problem, std::move(certificate));
}

void prove_share(const Model&, std::size_t, double, const ProofEffort&, Cover& cover) {
  cover.share_bound = 1;
}

ProofCheck check_proofs(const Model&, const Cover&) { return {}; }

}  // namespace cdcp::detail
