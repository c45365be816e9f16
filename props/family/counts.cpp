// The fewest new centers for a radius, and refusals.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

// A remedy that is followed must be answered.
void follow_remedies(const Trial& trial, double asked, const InputError& error) {
  const InputError::Remedy& remedy = error.remedy();
  require(remedy.radius || remedy.networks || remedy.share || remedy.max_hops,
          "a refusal has no remedy: {}", error.what());
  const auto follow = [&](std::string_view what, const Siting& siting, double radius) {
    const Trial other = trial.under(siting);
    try {
      other.judged_fewest(radius, other.options);
    } catch (const InputError& again) {
      throw Violation{fmt::format("the {} that '{}' suggests is refused too: {}", what,
                                  error.what(), again.what()),
                      again.place()};
    }
  };
  const Siting& siting = trial.task.siting;
  if (remedy.radius) {
    require(*remedy.radius > asked, "a refusal suggests no larger radius: {}", error.what());
    follow("radius", siting, *remedy.radius);
  }
  if (remedy.max_hops) {
    require(siting.max_hops && remedy.max_hops > siting.max_hops,
            "a refusal suggests no more hops: {}", error.what());
    Siting farther = siting;
    farther.max_hops = remedy.max_hops;
    follow("number of hops", farther, asked);
  }
  if (remedy.share > 0.0) {
    require(*remedy.share < siting.share.value_or(1), "a refusal suggests no smaller share: {}",
            error.what());
    Siting less = siting;
    less.share = remedy.share;
    follow("share", less, asked);
  }
}

}  // namespace

Cover Trial::judged_fewest(double radius, const Options& with) const {
  Cover found = fewest_disks(radius, with);
  const std::string what = fmt::format("fewest_disks({})", radius);
  require(
      found.radius <= radius && found.siting == with.siting && found.link_ratio == with.link_ratio,
      "{} has radius {}, or misstates what was asked", what, found.radius);
  require_sound(what, std::nullopt, found);
  require(found.min_disks && *found.min_disks <= new_centers(found),
          "{} has {} new centers, and no minimum or a higher one", what, new_centers(found));
  require_checked(found);
  return found;
}

bool fewest(const Trial& trial, Random& random) {
  if (!trial.is_roomy(trial.cover.radius)) return false;
  // Samples of continuous ground may miss the one place that serves at the very least radius.
  const bool exact =
      (trial.is_plain() || sited::Terrain(trial.task).has_only_points()) && random.chance(0.3);
  const double asked =
      trial.cover.radius * (exact ? 1 : random.log_uniform(trial.is_plain() ? 1 : 1.02, 1.5));
  const Cover cover = trial.judged_fewest(asked, trial.options);
  const std::size_t least = *cover.min_disks;
  require(least <= new_centers(trial.cover),
          "fewest_disks({}) says that {} new centers are needed, but {} do", asked, least,
          new_centers(trial.cover));
  trial.require_proven_count(cover, asked);
  require(trial.lower_bound(least, trial.task.siting) <= asked + trial.margin(asked),
          "fewest_disks({}) could also rule out {} disks", asked, least);
  // The paper's radius never grows with K, so the fewest that it can do with is well defined.
  if (const std::size_t count = cover.centers.size();
      method_info(cover.method).follows_paper && count > 1) {
    const double with_fewer = trial.solve(count - 1, trial.options).radius;
    require(with_fewer > asked, "fewest_disks({}) takes {} disks, but one fewer reach {}", asked,
            count, with_fewer);
  }
  return true;
}

bool refusal(const Trial& trial, Random& random) {
  const double asked = trial.cover.radius * random.log_uniform(0.4, 1);
  if (!trial.is_roomy(asked)) return false;
  try {
    trial.judged_fewest(asked, trial.options);
    return false;
  } catch (const InputError& error) {
    // Disks may have to reach across a strait, and then no count need do.
    if (trial.is_plain() && error.kind() == InputError::Kind::unreachable && !error.place())
      return false;
    require(error.kind() == InputError::Kind::unreachable && error.place(),
            "a refusal is of another kind, or has no place: {}", error.what());
    // What does not survive may be a site, wherever it stands.
    require(trial.task.siting.survive > 0 ||
                trial.task.distance(trial.task.region, *error.place()) <= trial.margin(asked),
            "the place of a refusal is not in the region: {}", error.what());
    follow_remedies(trial, asked, error);
  }
  return true;
}

}  // namespace cdcp::props
