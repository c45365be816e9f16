// verify() on good and spoiled layouts.
#include <algorithm>

#include "cdcp_generators/transforms.hpp"
#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

constexpr std::size_t most_sites_on_trial = 14;
constexpr std::size_t most_sites_under_rules = 8;
constexpr std::size_t most_analysed = 60;  // centers, and vertices

Verdict audited(const Trial& trial, const std::vector<Point>& centers,
                std::optional<double> radius) {
  Verdict verdict = trial.verify(centers, radius);
  require(verdict.radius == radius.value_or(verdict.needed_radius), "the verdict is for radius {}",
          verdict.radius);
  if (const auto fault = sited::judge(trial.task, centers, verdict))
    throw Violation{fault->message, fault->place};
  // A no, and a radius that is said to be needed, must hold for any choice of existing sites.
  const bool has_rules = trial.task.has_rules();
  if ((radius && verdict.covered && verdict.connected) || verdict.radius == HUGE_VAL ||
      (has_rules && !verdict.best_choice) ||
      trial.task.sites().size() > (has_rules ? most_sites_under_rules : most_sites_on_trial)) {
    return verdict;
  }
  std::vector<Point> all = trial.task.sites();
  all.insert(all.end(), centers.begin(), centers.end());
  const double less = verdict.radius / trial.task.stretch(all) - trial.margin(verdict.radius);
  require(!sited::fewest_by_trial(trial.task, centers, {}, less),
          "another choice of existing sites does with less than the radius {}, which {}",
          verdict.radius, radius ? "is rejected" : "is said to be needed");
  return verdict;
}

}  // namespace

bool verify_layout(const Trial& trial, Random& random) {
  const Cover& cover = trial.cover;
  if (trial.k > 100) return false;
  std::vector<Point> centers(cover.centers.begin() + static_cast<std::ptrdiff_t>(cover.existing),
                             cover.centers.end());
  require(audited(trial, centers, cover.radius).ok(), "the answer's new centers are rejected");
  random.shuffle(centers);
  centers.resize(random.below(centers.size() + 1));
  for (std::size_t extra = random.below(4); extra > 0 || (centers.empty() && cover.existing == 0);
       extra -= extra > 0 ? 1 : 0) {
    centers.push_back(trial.some_place(random));
  }

  const Verdict free = audited(trial, centers, std::nullopt);
  if (centers.size() + trial.task.sites().size() <= cover.siting.backup) return true;
  require(free.covered && free.connected, "the layout fails at the radius that it needs");
  const double needed = free.needed_radius;
  const Verdict again = audited(trial, centers, needed * random.log_uniform(1, 2));
  require(again.covered && again.connected, "the layout needs a radius of {}, and fails at {}",
          needed, again.radius);
  // A verdict that says that it has not tried every choice may come upon a better one.
  const auto require_needed = [&](const char* what, double found) {
    const bool may_be_less = trial.task.has_rules() && !free.best_choice;
    require_near(what, may_be_less ? std::max(found, needed) : found, needed, trial.margin(needed));
  };
  require_needed("judged at a larger radius, the radius needed", again.needed_radius);
  const double miss = random.chance(0.5) ? trial.task.slack(needed) * random.log_uniform(0.1, 100)
                                         : needed * random.log_uniform(1e-6, 1);
  require_needed("judged at a smaller radius, the radius needed",
                 audited(trial, centers, std::max(0.0, needed - miss)).needed_radius);

  const sited::Terrain terrain(trial.task);
  const auto is_allowed = [&](Point p) { return terrain.footing(p, 0) == sited::Footing::allowed; };
  if (!free.inside || !std::all_of(centers.begin(), centers.end(), is_allowed)) return true;
  const double bound = trial.lower_bound(centers.size(), cover.siting);
  require(bound <= needed + trial.margin(needed), "the lower bound is {}, and a layout reaches {}",
          bound, needed);
  return true;
}

bool analysed(const Trial& trial, Random& random) {
  if (trial.cover.centers.size() > most_analysed || !trial.is_roomy(trial.cover.radius) ||
      generators::vertices(trial.task.region).size() > most_analysed)
    return false;
  const PreparedProblem problem = trial.prepared(trial.task.siting);
  const bool with_nearest = trial.task.kind == Region::Kind::points && random.chance(0.5);
  const Cover cover = problem.analysed(trial.cover, with_nearest);
  require(cover.centers == trial.cover.centers && cover.analysis.nearest.empty() != with_nearest,
          "the analysis moves a center, or does not give the nearest ones as asked");
  if (const auto fault = sited::check_analysis(trial.task, cover))
    throw Violation{"of the answer, " + fault->message, fault->place};
  const auto centers = std::span(cover.centers).subspan(cover.existing);
  const double radius = cover.radius * random.uniform(0.3, 1.2);
  Verdict verdict = problem.analysed(problem.verify(centers, radius, cover.link_ratio, 1), centers,
                                     cover.link_ratio, with_nearest);
  if (trial.tamper) trial.tamper(verdict);
  if (const auto fault = sited::check_analysis(trial.task, centers, verdict))
    throw Violation{fmt::format("at radius {}, {}", radius, fault->message), fault->place};
  return true;
}

bool verify_answer(const Trial& trial, Random& random) {
  const sited::Task& task = trial.task;
  const Verdict verdict = trial.verify(trial.cover);
  require(verdict.ok(),
          "the oracle accepts the answer, but covered = {}, connected = {}, inside = {}",
          verdict.covered, verdict.connected, verdict.inside);

  Cover spoiled = trial.cover;
  const std::size_t count = spoiled.centers.size();
  const std::size_t moved = random.below(count);
  std::vector<Link>& spare = spoiled.analysis.spare_links;
  const std::size_t change = random.below(spoiled.links.empty() ? 3 : spare.empty() ? 5 : 7);
  if (change == 0) spoiled.radius *= 1 - random.log_uniform(1e-9, 0.5);
  if (change == 1) spoiled.centers[moved] = trial.some_place(random);
  if (change == 2) spoiled.networks += random.chance(0.5) ? 1 : -1;
  if (change == 3) spoiled.links.back().to = static_cast<std::uint32_t>(random.below(count + 1));
  if (change == 4) {
    spoiled.links.pop_back();
    spoiled.networks += random.below(2);
  }
  if (change == 5)
    spare.erase(spare.begin() + static_cast<std::ptrdiff_t>(random.below(spare.size())));
  if (change == 6) spare.back().to = static_cast<std::uint32_t>(random.below(count + 1));
  const Verdict judged = trial.verify(spoiled);
  // A no must be right. A yes may miss by twice the slack: once in measuring, and once forgiven.
  const double slack = task.slack(spoiled.radius);
  const double radius = spoiled.radius + (judged.covered ? 2 : -2) * slack;
  require(judged.covered ? task.may_cover(spoiled.centers, radius)
                         : !task.surely_covers(spoiled.centers, radius),
          "covered is {} after change {}", judged.covered, change);
  const double reach = task.link_ratio * spoiled.radius;
  require(judged.connected == sited::spans(task, spoiled,
                                           judged.connected ? reach * (1 + 1e-10) + 2 * slack
                                                            : reach * (1 - 1e-10)),
          "connected is {} after change {}", judged.connected, change);
  const Point place = spoiled.centers[moved];
  if (place == trial.cover.centers[moved]) return true;
  std::vector<Point> others;
  for (std::size_t i = spoiled.existing; i < count; ++i)
    others.insert(others.end(), i == moved ? 0 : 1, spoiled.centers[i]);
  const sited::Footing footing =
      moved < spoiled.existing ? sited::Footing::forbidden
                               : sited::Terrain(task).footing_beside(others, place, spoiled.radius);
  require(footing != (judged.inside ? sited::Footing::forbidden : sited::Footing::allowed),
          "inside is {} once center {} has moved to ({}, {})", judged.inside, moved, place.x,
          place.y);
  return true;
}

}  // namespace cdcp::props
