// Certificates, as the oracle reads them and as the library's own check does.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

sited::Charted charted_for(const Trial& trial, double radius) {
  const auto* region = std::get_if<GeoRegion>(&trial.region);
  if (region == nullptr) return {};
  const double moves = 2 * (region->side_error() + 1e-7) / std::min(trial.task.link_ratio, 1.0);
  return {region->to_lonlat({}), radius * region->max_scale() + moves};
}

}  // namespace

void Trial::require_proof(const Certificate& certificate, std::size_t count, double radius) const {
  if (const auto fault =
          sited::check_proof(task, certificate, count, radius, charted_for(*this, radius)))
    throw Violation{fault->message, fault->place};
}

void Trial::require_proven_count(const Cover& answer, double asked) const {
  const std::size_t least = *answer.min_disks;
  if (answer.count_certificate != Certificate{})
    return require_proof(answer.count_certificate, least - 1, asked);
  if (answer.count_bound == "measured") {
    const bool can_try = task.sites().size() <= sited::most_on_trial_with_rules;
    require(least == 1 && !(can_try && sited::fewest_by_trial(task, {}, {}, asked - margin(asked))),
            "the existing sites do at radius {}, and {} new centers are said to be needed", asked,
            least);
    return;
  }
  require(least <= (task.sites().empty() ? 1 : 0) ||
              lower_bound(least - 1, task.siting) >= asked - margin(asked),
          "fewest_disks({}) rules out {} new centers with no proof", asked, least - 1);
}

void Trial::require_proven_share(const Cover& answer) const {
  if (answer.share_certificate.multipliers.empty()) return;
  const double proven =
      sited::share_by_multipliers(task, answer.share_certificate, answer.budget, answer.radius,
                                  charted_for(*this, answer.radius));
  require(std::min(proven, 1.0) <= *answer.share_bound + 1e-12,
          "the multipliers bound the share by {}, and not by {}", proven, *answer.share_bound);
}

void Trial::require_checked(const Cover& answer) const {
  const ProofCheck check = prepared(answer.siting).check_proofs(answer);
  const bool needs_trust = answer.bound == "branching" || answer.count_bound == "branching" ||
                           answer.share_argument == "branching";
  require(!needs_trust || answer.method == Method::exact, "a proof by branching comes from {}",
          method_info(answer.method).name);
  require(
      check.status == (needs_trust ? ProofCheck::Status::not_checked : ProofCheck::Status::holds),
      "check_proofs says of the bounds by '{}', '{}' and '{}': {}", answer.bound,
      answer.count_bound, answer.share_argument,
      check.status == ProofCheck::Status::holds ? "they hold" : check.reason);
}

bool proofs_hold(const Trial& trial, Random& /*random*/) {
  trial.require_checked(trial.cover);
  return true;
}

bool certificates(const Trial& trial, Random& random) {
  if (trial.k == 0 || trial.k > 8 || !trial.is_roomy(trial.cover.radius)) return false;
  Options options = trial.options;
  options.method = Method::search;
  options.effort = proving_effort;
  const Cover cover = trial.solve(trial.k, options);
  const bool certified = cover.certificate != Certificate{};
  if (certified) trial.require_proof(cover.certificate, trial.k, cover.lower_bound);
  const double reached = std::min(cover.radius, trial.cover.radius);
  require(cover.lower_bound <= reached + trial.margin(reached),
          "the lower bound by {} is {}, and a layout reaches {}", cover.bound, cover.lower_bound,
          reached);
  trial.require_checked(cover);
  if (!trial.is_roomy(cover.radius)) return certified;
  const double asked = cover.radius * random.log_uniform(1.02, 1.2);
  const Cover few = trial.judged_fewest(asked, options);
  trial.require_proven_count(few, asked);
  require(few.min_disks <= trial.k, "{} disks are said to be needed at radius {}, but {} do",
          *few.min_disks, asked, trial.k);
  // A rule makes the gateways needed, so there is then no such problem without links.
  if (trial.task.has_rules() && trial.task.needs_gateways()) return true;
  Options unlinked = options;
  unlinked.siting.networks = any_networks;
  unlinked.siting.need_gateways = false;
  unlinked.siting.survive = 0;
  unlinked.siting.max_hops.reset();
  // A proof ends once it is within 0.2% of the radius reached.
  const double looser = trial.solve(trial.k, unlinked).lower_bound;
  require(trial.task.sides || looser <= 1.002 * cover.lower_bound + trial.margin(looser),
          "the lower bound is {}, and {} with no links", cover.lower_bound, looser);
  return certified || few.count_certificate != Certificate{};
}

}  // namespace cdcp::props
