#include "certify/proof.hpp"

#include <utility>

#include "certify/layer_bound.hpp"
#include "certify/separator_bound.hpp"
#include "certify/share_bound.hpp"
#include "certify/witness_bound.hpp"

namespace cdcp::detail {
namespace {

// Where these arguments apply they are as a rule the best, so they get several times the work.
constexpr double separator_shares = 3;
constexpr double multiplier_shares = 3;

// For each argument, in steps of about a nanosecond. It follows the search's own budget. Where one
// argument wins, the other soon gives up.
double work_of(const Problem& problem, const ProofEffort& effort) {
  constexpr double work_per_disk = 2e6;  // at effort 1
  if (effort.effort == 0 || (effort.stop && effort.stop())) return 0;
  const std::size_t disks = std::clamp<std::size_t>(problem.k, 1, 100);
  return effort.effort * work_per_disk * static_cast<double>(disks);
}

Certificate in_user_coordinates(const Problem& problem, Certificate certificate) {
  const Frame& frame = problem.shape.frame();
  const auto convert = [&](Point& p) {
    p = problem.metric.surface != nullptr ? problem.metric.to_user(p) : frame.to_world(p);
  };
  certificate.radius = frame.to_world(certificate.radius);
  for (Witness& witness : certificate.witnesses) convert(witness.place);
  if (certificate.layering.cells > 0) convert(certificate.layering.root);
  for (Separator& separator : certificate.separators) {
    std::for_each(separator.sites.begin(), separator.sites.end(), convert);
    if (separator.from) convert(*separator.from);
    convert(separator.to);
  }
  return certificate;
}

// The certificate in the user's coordinates, if it still shows there that k are too few. The root
// of layers is a vertex, which no rounding moves.
std::optional<Certificate> as_written(const Problem& problem, std::size_t k, std::string_view kind,
                                      Certificate local) {
  Certificate written = in_user_coordinates(problem, std::move(local));
  if (kind == by_layers ||
      check_argument(problem.with_count(k), kind, written).status == ProofCheck::Status::holds)
    return written;
  return std::nullopt;
}

}  // namespace

void prove_radius(Bounds& bounds, std::size_t k, double reached, const ProofEffort& effort,
                  Cover& cover) {
  const Problem problem = bounds.problem().with_count(k);
  const Frame& frame = problem.shape.frame();
  LowerBound best = bounds.in_plane(k);
  Certificate certificate = {.widening = frame.to_world(best.widening)};
  const auto offer = [&](std::string_view kind, Certificate found) {
    const double radius = found.radius;
    if (radius <= best.radius) return;
    if (std::optional<Certificate> written = as_written(problem, k, kind, std::move(found))) {
      best = {radius, kind};
      certificate = std::move(*written);
    }
  };
  constexpr double close_enough = 1.002;
  const double work = k > 0 && reached > close_enough * best.radius && reached < infinity
                          ? work_of(problem, effort)
                          : 0;
  if (work > 0 && problem.demand.share == 1) {
    const LayerBound layered = layer_bound(problem, best.radius, reached, work);
    offer(by_layers, {.layering = layered.layering, .radius = layered.radius});
    // Witnesses know no links. Sought as if there were none, they prove as much as they then would.
    WitnessBound weighed = witness_bound(problem, bounds.unlinked(k).radius, reached,
                                         {work, effort.stop}, best.radius);
    offer(by_witnesses, {.witnesses = std::move(weighed.witnesses), .radius = weighed.radius});
    offer(by_separators,
          separator_radius(problem, best.radius, reached, {separator_shares * work, effort.stop}));
  } else if (work > 0 && takes_multipliers(problem)) {
    ShareProof proof = share_radius(problem, bounds.unlinked(k).radius, reached,
                                    {multiplier_shares * work, effort.stop});
    offer(by_multipliers, {.radius = proof.radius, .multipliers = std::move(proof.multipliers)});
  }
  best = bounds.on_surface(best, k);
  cover.budget = k;
  cover.lower_bound = frame.to_world(best.radius);
  cover.bound = best.name;
  cover.certificate = best.name == "area" ? Certificate{} : std::move(certificate);
}

void prove_count(Bounds& bounds, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover) {
  const Problem problem = bounds.problem().with_count(k);
  std::size_t& least = cover.min_disks.value();
  const LowerBound quick =
      least > (problem.fixed.empty() ? 1 : 0) ? bounds.at(least - 1) : LowerBound{0, "none"};
  cover.count_bound = quick.name;
  cover.count_certificate = {.widening = problem.shape.frame().to_world(quick.widening)};
  radius = bounds.plane_radius(radius, k);
  const double work = least < k && radius < infinity ? work_of(problem, effort) : 0;
  if (work == 0) return;
  // A layout may reach the radius only by its slack, and then no count is worth stating.
  const auto offer = [&](std::string_view kind, std::size_t needed, Certificate found) {
    if (needed <= least || needed > k) return;
    found.radius = radius;
    if (std::optional<Certificate> written =
            as_written(problem, needed - 1, kind, std::move(found))) {
      least = needed;
      cover.count_bound = kind;
      cover.count_certificate = std::move(*written);
    }
  };
  if (problem.demand.share < 1) {
    if (!takes_multipliers(problem)) return;
    ShareProof proof = share_count(problem, radius, {multiplier_shares * work, effort.stop});
    return offer(by_multipliers, proof.disks, {.multipliers = std::move(proof.multipliers)});
  }
  const Layering layering = affordable_layering(problem.with_count(least), radius, work / 2);
  offer(by_layers, disks_needed(problem, layering, radius), {.layering = layering});
  WitnessCount weighed = witness_count(problem, least, radius, {work, effort.stop});
  offer(by_witnesses, weighed.disks, {.witnesses = std::move(weighed.witnesses)});
  if (least == k) return;
  SeparatorProof rows = separator_count(problem, k, radius, {separator_shares * work, effort.stop});
  offer(by_separators, std::min(k, rows.count()), std::move(rows.certificate));
}

void prove_share(const Model& model, std::size_t k, double radius, const ProofEffort& effort,
                 Cover& cover) {
  const Bounds bounds(model.problem(k, cover.link_ratio, 1));
  const Problem problem = bounds.problem().with_count(k);
  const double reached = cover.analysis.covered_share.value_or(0);
  radius = share_radius_in_plane(model, problem, radius);
  double bound = reached < 1 ? share_by_area(problem, radius) : 1;
  cover.share_argument = bound < 1 ? "area" : "none";
  cover.share_certificate = {};
  if (reached < 1 && takes_multipliers(problem) && radius > 0 && radius <= local_reach) {
    // Even a method with no effort gets the first few steps, as there is no quick bound.
    std::vector<std::uint32_t> multipliers = share_multipliers(
        problem, radius, reached, {multiplier_shares * work_of(problem, effort), effort.stop});
    bound = most_share(problem, multipliers, radius);
    if (bound < 1) {
      cover.share_argument = by_multipliers;
      cover.share_certificate =
          in_user_coordinates(problem, {.radius = radius, .multipliers = std::move(multipliers)});
    }
  }
  cover.problem = model.digest(cover.link_ratio, false);
  cover.budget = k;
  cover.share_bound = bound;
}

}  // namespace cdcp::detail
