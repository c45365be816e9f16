// Cases with a few allowed points, against every choice of them.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

class EveryChoice {
 public:
  EveryChoice(const Trial& trial, std::vector<Point> points)
      : trial_(trial), points_(std::move(points)) {}

  // `is_best` holds an answer to the optimum even if it does not claim it.
  void judge_radius(const Cover& cover, bool is_best) const {
    require(fewest_below(cover.lower_bound) > trial_.k,
            "a choice of points beats the lower bound {}", cover.lower_bound);
    require(!is_best || fewest_below(cover.radius / (1 + 1e-6) / stretch(cover)) > trial_.k,
            "a choice of points beats the radius {} of {}", cover.radius,
            method_info(cover.method).name);
  }

  // Nothing if it is rightly refused.
  std::optional<Cover> judged_count(double asked, const Options& options, bool is_best) const {
    const std::size_t fewest = fewest_below(asked);
    try {
      const Cover cover = trial_.judged_fewest(asked, options);
      require(!is_best || new_centers(cover) <= fewest_below(asked / stretch(cover)),
              "fewest_disks({}) takes {} points, and {} do", asked, new_centers(cover), fewest);
      require(*cover.min_disks <= fewest,
              "fewest_disks({}) says that {} points are needed, and fewer do", asked,
              *cover.min_disks);
      return cover;
    } catch (const InputError& error) {
      require(fewest == max_sites, "{} points do at radius {}, but: {}", fewest, asked,
              error.what());
      return std::nullopt;
    }
  }

 private:
  // The fewest that surely do with a radius below this one.
  [[nodiscard]] std::size_t fewest_below(double radius) const {
    return sited::fewest_by_trial(trial_.task, {}, points_, radius - trial_.margin(radius))
        .value_or(max_sites);
  }

  [[nodiscard]] double stretch(const Cover& cover) const {
    return trial_.task.stretch(cover.centers);
  }

  const Trial& trial_;
  std::vector<Point> points_;
};

double radius_near(double best, Random& random) {
  return best * (random.chance(0.3) ? 1 : random.log_uniform(0.5, 1.5));
}

}  // namespace

std::optional<std::vector<Point>> Trial::few_points() const {
  if (is_plain()) return std::nullopt;
  const sited::Terrain terrain(task);
  if (!terrain.has_only_points()) return std::nullopt;
  std::vector<Point> points;
  for (const Point point : terrain.points()) {
    const sited::Footing footing = terrain.footing(point, 0);
    if (footing == sited::Footing::close_call) return std::nullopt;
    if (footing == sited::Footing::allowed) points.push_back(point);
  }
  const std::size_t most =
      task.has_rules() ? sited::most_on_trial_with_rules : sited::most_on_trial;
  return points.size() + task.sites().size() <= most ? std::optional(points) : std::nullopt;
}

bool by_trial(const Trial& trial, Random& random) {
  const sited::Task& task = trial.task;
  const std::optional<std::vector<Point>> points = trial.few_points();
  if (!points || !trial.is_roomy(trial.cover.radius)) return false;
  const EveryChoice choices(trial, *points);
  choices.judge_radius(trial.cover, false);

  Options options = trial.options;
  options.method = Method::search;
  options.effort = 0.1;
  const Cover found = trial.solve(trial.k, options);
  const double best = found.radius;
  // Under a rule the search promises only what its bounds prove.
  const bool is_best = !task.has_rules();
  trial.require_sound("the search", trial.k, found);
  choices.judge_radius(found, is_best);
  if (is_best) {
    const std::optional<std::size_t> enough = sited::fewest_by_trial(
        task, {}, *points,
        best * (1 + 2e-15) - 4 * task.tolerance - task.slack(0) / std::min(task.link_ratio, 1.0));
    require(new_centers(found) <= enough.value_or(max_sites), "{} points reach {}, and so do fewer",
            new_centers(found), best);
  }
  const double asked = radius_near(best, random);
  if (const std::optional<Cover> few = choices.judged_count(asked, options, is_best);
      few && few->count_certificate != Certificate{})
    trial.require_proven_count(*few, asked);
  return true;
}

bool exact_by_trial(const Trial& trial, Random& random) {
  const std::optional<std::vector<Point>> points = trial.few_points();
  if (!points || !trial.is_roomy(trial.cover.radius) || !has_exact()) return false;
  const bool takes_shares = trial.task.kind == Region::Kind::points;
  if (trial.task.is_partial() && !takes_shares) return false;
  const EveryChoice choices(trial, *points);
  Options options = trial.options;
  options.method = Method::exact;
  const Cover found = trial.solve(trial.k, options);
  trial.require_sound("the exact method", trial.k, found);
  trial.require_checked(found);
  choices.judge_radius(found, true);
  // On the ellipsoid a bound gives up what the projection may stretch.
  const bool must_prove = !trial.task.sides && found.radius > 1e7 * trial.margin(0);
  require(!must_prove || found.optimal(), "the exact method has radius {}, and proves only {}",
          found.radius, found.lower_bound);

  const double factor = random.log_uniform(0.5, 1.5);
  const double asked = trial.cover.radius * factor;
  if (const std::optional<Cover> few = choices.judged_count(asked, options, true)) {
    require(!must_prove || few->optimal(), "the exact method takes {} points, and proves only {}",
            new_centers(*few), *few->min_disks);
  }
  if (takes_shares && trial.budget_radius && trial.is_roomy(*trial.budget_radius))
    trial.judge_most(*trial.budget_radius, options);
  return true;
}

}  // namespace cdcp::props
