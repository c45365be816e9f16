#include "certify/check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/arguments.hpp"
#include "certify/evaluation.hpp"
#include "certify/layer_bound.hpp"
#include "certify/lower_bound.hpp"
#include "certify/separator_bound.hpp"
#include "certify/share_bound.hpp"
#include "certify/weighing.hpp"
#include "certify/witness_bound.hpp"

namespace cdcp::detail {
namespace {

using CheckStatus = ProofCheck::Status;

// Another machine's sines and logarithms may differ in their last bits.
constexpr double last_bits = 1 + 1e-12;

ProofCheck held() { return {CheckStatus::holds}; }
ProofCheck failed(std::string reason) { return {CheckStatus::fails, std::move(reason)}; }

struct Flaw {
  std::string reason;
};

// Brings a certificate into the local frame, where rounding may have moved its places.
class Localiser {
 public:
  Localiser(const Problem& problem, double radius)
      : problem_(problem), frame_(problem.shape.frame()), locator_(problem.shape) {
    const Surface* surface = problem.metric.surface;
    tolerance_ = 1e-7 * radius + frame_.to_local(surface != nullptr ? surface->slack(0) : 0) +
                 slack_ulps * frame_.to_local(problem.shape.ulp()) + 16 * construction_error;
  }

  [[nodiscard]] double tolerance() const { return tolerance_; }

  [[nodiscard]] Point local(Point p) const {
    check_coordinates(p, "a place", 0);
    const Surface* surface = problem_.metric.surface;
    return frame_.to_local_clamped(surface != nullptr ? surface->to_plane(p) : p);
  }

  Point in_region(Point p) {
    const Point given = local(p);
    const Point nearest = locator_.nearest_by_sides(given);
    if (norm(nearest - given) <= tolerance_) return nearest;
    throw Flaw{fmt::format("its place ({}, {}) is outside the region", p.x, p.y)};
  }

  [[nodiscard]] Point vertex(Point p) const {
    const Point given = local(p);
    Point nearest = problem_.shape.hull()[0];
    for (const Ring& ring : problem_.shape.outline().rings) {
      for (const Point v : ring) nearest = norm2(v - given) < norm2(nearest - given) ? v : nearest;
    }
    if (norm(nearest - given) <= tolerance_) return nearest;
    throw Flaw{"its root is not a vertex of the region"};
  }

  Certificate rows(Certificate certificate) {
    certificate.radius = frame_.to_local(certificate.radius);
    for (Witness& witness : certificate.witnesses) witness.place = in_region(witness.place);
    for (Separator& separator : certificate.separators) {
      for (Point& site : separator.sites) site = local(site);
      if (separator.from) separator.from = in_region(*separator.from);
      separator.to = in_region(separator.to);
    }
    return certificate;
  }

 private:
  const Problem& problem_;
  const Frame& frame_;
  Locator locator_;
  double tolerance_;
};

double local_radius(const Problem& problem, const Certificate& certificate) {
  const double radius = problem.shape.frame().to_local(certificate.radius);
  if (radius > 0 && radius <= 16 * local_reach) return radius;
  throw Flaw{fmt::format("its radius cannot be {}", certificate.radius)};
}

double share_by_multipliers(const Problem& problem, const Certificate& certificate) {
  const std::vector<std::uint32_t>& list = certificate.multipliers;
  if (!takes_multipliers(problem) || list.size() != problem.shape.parts().size() ||
      *std::max_element(list.begin(), list.end()) > whole_multiplier)
    throw Flaw{"it needs a multiplier from 0 to 65535 for each point to cover"};
  return most_share(problem, list, local_radius(problem, certificate));
}

std::size_t count_by(const Problem& problem, std::string_view kind,
                     const Certificate& certificate) {
  const double radius = local_radius(problem, certificate);
  Localiser localiser(problem, radius);
  if (kind == by_layers) {
    const Layering layering = {localiser.vertex(certificate.layering.root),
                               certificate.layering.cells};
    limit_check(layering_work(problem, layering.cells, radius));
    return disks_needed(problem, layering, radius);
  }
  const Certificate local = localiser.rows(certificate);
  if (kind == by_witnesses) return disks_needed(problem, local.witnesses, radius);
  if (!takes_separators(problem))
    throw Flaw{"it holds only for one network among allowed points that covers all"};
  const RowCount count = count_by_rows(problem, local, localiser.tolerance());
  if (!count.fault.empty()) throw Flaw{count.fault};
  return count.disks;
}

template <class Check>
ProofCheck catching_flaws(std::string_view kind, Check check) {
  try {
    return check();
  } catch (const Flaw& flaw) {
    return failed(fmt::format("the argument by {} is flawed: {}", kind, flaw.reason));
  } catch (const InputError& error) {
    return failed(fmt::format("the argument by {} is flawed: {}", kind, error.cause()));
  } catch (const TooCostly&) {
    return {.reason = fmt::format("the argument by {} would take too long to check", kind)};
  }
}

bool has_certificate(std::string_view kind) {
  return kind == by_layers || kind == by_witnesses || kind == by_separators ||
         kind == by_multipliers;
}

// An argument that cannot be checked fails only if the answer itself refutes it.
ProofCheck unchecked(std::string_view kind, bool is_refuted) {
  if (is_refuted) return failed("the answer itself does better");
  return {.reason = kind == "branching"
                        ? "it rests on the branching of the exact method, with no certificate"
                        : fmt::format("the argument \"{}\" is not known", kind)};
}

class ClaimChecker {
 public:
  ClaimChecker(const Model& model, const Cover& claims)
      : model_(model),
        claims_(claims),
        frame_(model.shape().frame()),
        bounds_(model.problem(0, claims.link_ratio, 1)) {}

  ProofCheck radius() {
    const std::size_t k = claims_.budget;
    const std::string& kind = claims_.bound;
    if (claims_.lower_bound <= 0) return held();
    if (!has_certificate(kind) && !is_quick_bound(kind)) {
      const double slack = model_.surface().slack(claims_.radius) / min_link_ratio;
      return unchecked(kind, !(claims_.lower_bound <= claims_.radius + slack));
    }
    const LowerBound in_plane = has_certificate(kind)
                                    ? LowerBound{frame_.to_local(claims_.certificate.radius)}
                                    : bounds_.named(kind, k, claims_.certificate.widening);
    const ProofCheck argued =
        has_certificate(kind) ? check_argument(with(k), kind, claims_.certificate) : held();
    if (argued.status != CheckStatus::holds) return argued;
    const double proven = frame_.to_world(bounds_.on_surface(in_plane, k).radius);
    if (claims_.lower_bound <= proven * last_bits) return held();
    return failed(fmt::format("the argument by {} proves only {}", kind, proven));
  }

  ProofCheck count() {
    const std::size_t least = claims_.min_disks.value_or(0);
    const std::string& kind = claims_.count_bound;
    if (least <= (bounds_.problem().fixed.empty() ? 1 : 0)) return held();
    const std::size_t k = least - 1;
    // A count for a smaller radius than the answer has says nothing of the answer.
    const double asked = std::max(claims_.count_radius, claims_.radius);
    const double radius = frame_.to_local(asked);
    const auto unproven = [&] {
      return failed(fmt::format("the argument by {} does not rule out {} new centers of radius {}",
                                kind, k, asked));
    };
    if (k > max_disks || kind == "none" || !(radius >= 0 && radius < infinity)) return unproven();
    if (has_certificate(kind)) {
      const Certificate& certificate = claims_.count_certificate;
      if (!(bounds_.plane_radius(radius, k) <= frame_.to_local(certificate.radius) * last_bits))
        return unproven();
      return check_argument(with(k), kind, certificate);
    }
    if (is_quick_bound(kind)) {
      const LowerBound in_plane = bounds_.named(kind, k, claims_.count_certificate.widening);
      return bounds_.on_surface(in_plane, k).radius > radius ? held() : unproven();
    }
    if (kind != "measured") return unchecked(kind, least > claims_.budget);
    if (k > 0) return unproven();
    const Verdict alone =
        verify(model_, {}, claims_.link_ratio, {std::nullopt, 1, false, false, false});
    if (!(alone.needed_radius > asked)) return unproven();
    return alone.best_choice ? held()
                             : ProofCheck{.reason = "the existing sites leave too many choices"};
  }

  ProofCheck share() {
    const double claimed = claims_.share_bound.value_or(1);
    const std::string& kind = claims_.share_argument;
    if (claimed >= 1) return held();
    if (kind != "area" && kind != by_multipliers && kind != "none")
      return unchecked(kind, !(claimed >= claims_.analysis.covered_share.value_or(0) - 1e-9));
    return catching_flaws(kind, [&] {
      check_radius(claims_.radius);
      const Problem problem = with(claims_.budget);
      const Certificate& certificate = claims_.share_certificate;
      const double radius = share_radius_in_plane(model_, problem, frame_.to_local(claims_.radius));
      if (kind == by_multipliers && !(radius <= frame_.to_local(certificate.radius) * last_bits))
        throw Flaw{"it is for a smaller radius"};
      const double proven = kind == by_multipliers ? share_by_multipliers(problem, certificate)
                                                   : share_by_area(problem, radius);
      if (claimed * last_bits >= proven) return held();
      return failed(fmt::format("the argument by {} proves only {}", kind, proven));
    });
  }

 private:
  [[nodiscard]] Problem with(std::size_t k) const { return bounds_.problem().with_count(k); }

  const Model& model_;
  const Cover& claims_;
  const Frame& frame_;
  Bounds bounds_;
};

}  // namespace

ProofCheck check_argument(const Problem& problem, std::string_view kind,
                          const Certificate& certificate) {
  return catching_flaws(kind, [&] {
    if (kind == by_multipliers) {
      const double share = share_by_multipliers(problem, certificate);
      if (falls_short(problem, share)) return held();
      return failed(
          fmt::format("the multipliers allow {} new centers a share of {}", problem.k, share));
    }
    const std::size_t needed = count_by(problem, kind, certificate);
    if (needed > problem.k) return held();
    return failed(fmt::format("the {} show a need for only {} new centers, not {}", kind, needed,
                              problem.k + 1));
  });
}

// A point within the slack of a disk counts as covered.
double share_radius_in_plane(const Model& model, const Problem& problem, double radius) {
  const Frame& frame = problem.shape.frame();
  const double slack = frame.to_local(model.surface().slack(frame.to_world(radius)));
  return plane_radius(problem, radius + 2 * slack / std::min(problem.link_ratio, 1.0));
}

double share_by_area(const Problem& problem, double plane_radius) {
  if (problem.shape.area() == 0) return 1;
  return share_for_area(Weighing(problem), most_area(problem) * square(plane_radius));
}

ProofCheck check_proofs(const Model& model, const Cover& claims) {
  if (claims.problem == 0) return {.reason = "the answer has no certificate"};
  check_link_ratio(claims.link_ratio);
  if (claims.problem != model.digest(claims.link_ratio, !claims.share_bound))
    return {.reason = "the certificate is for another region or other options"};
  if (claims.budget > max_disks || claims.budget + model.problem(0, 1, 1).fixed.size() == 0)
    return failed(fmt::format("the certificate cannot be for {} new centers", claims.budget));
  ClaimChecker checker(model, claims);
  ProofCheck outcome = held();
  using Claim = std::pair<const char*, ProofCheck (ClaimChecker::*)()>;
  for (const auto& [name, check] :
       {Claim{"lower_bound", &ClaimChecker::radius}, Claim{"min_disks", &ClaimChecker::count},
        Claim{"share_bound", &ClaimChecker::share}}) {
    const ProofCheck one = (checker.*check)();
    if (one.status == CheckStatus::holds) continue;
    outcome = {one.status, fmt::format("{}: {}", name, one.reason)};
    if (one.status == CheckStatus::fails) return outcome;
  }
  if (const std::size_t added =
          claims.centers.size() - std::min(claims.existing, claims.centers.size());
      added > claims.budget) {
    return {.reason = fmt::format("the certificate is for {} new centers, and the layout has {}",
                                  claims.budget, added)};
  }
  return outcome;
}

}  // namespace cdcp::detail
