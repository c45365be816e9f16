#include "methods/swaps/set_cover.hpp"

#include <algorithm>
#include <utility>

#include "certify/coverage.hpp"
#include "certify/site_choice.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

// What a point costs in a triangulation, a vertex in a check, and a check itself, in list entries.
constexpr double mesh_work = 1000;
constexpr double vertex_work = 100;
constexpr double check_work = 5000;
constexpr double branching_work = 3e6;  // the most for one exact choice of groups

}  // namespace

SetCover::SetCover(const Problem& problem, const Sampler& sampler, double radius,
                   const std::vector<Point>& seeds, std::vector<Point>& gaps)
    : problem_(problem),
      sampler_(sampler),
      radius_(radius),
      gaps_(gaps),
      candidates_(sampler.candidates(radius)),
      witnesses_(sampler.witnesses(radius)) {
  witnesses_.insert(witnesses_.end(), gaps.begin(), gaps.end());
  build(seeds);
}

// Gateways that are needed are a witness that only they cover.
Lists SetCover::list_coverers() {
  for (Point& p : candidates_) p = snap(p);
  candidates_ = one_per_cell(candidates_, 0);
  const Discrete& model = model_.emplace(problem_, radius_, candidates_);
  work_ +=
      (model.links_matter() ? 1.5 : 0.5) * mesh_work * static_cast<double>(model.sites().size());
  Lists lists;
  for (const Point witness : witnesses_) lists.push_back(model.coverers(witness));
  if (problem_.rule.rooted) lists.push_back({0});
  return lists;
}

// All nodes together fall into components that no link joins, and the rule allows only so many.
void SetCover::choose_components(const Lists& lists) {
  const Discrete& model = model_.value();
  is_usable_.assign(model.size(), true);
  if (!model.links_matter()) return;
  Lists options = lists;
  for (std::vector<Node>& list : options) {
    for (Node& node : list) node = model.component(node);
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  std::vector<bool> is_taken(model.size());
  for (Node node = 0; node < model.size(); ++node) is_taken[model.component(node)] = true;
  if (static_cast<std::size_t>(std::count(is_taken.begin(), is_taken.end(), true)) <=
      model.networks())
    return;
  double work = branching_work;
  std::vector<Node> taken = hitting_set(options, model.size(), model.networks(), work);
  if (problem_.rule.rooted)
    std::stable_partition(taken.begin(), taken.end(), [](Node first) { return first == 0; });
  is_taken.assign(model.size(), false);
  for (std::size_t i = 0; i < std::min(taken.size(), model.networks()); ++i)
    is_taken[taken[i]] = true;
  for (Node node = 0; node < model.size(); ++node)
    is_usable_[node] = is_taken[model.component(node)];
  for (std::size_t w = 0; w < witnesses_.size() && !obstacle_; ++w) {
    if (std::none_of(options[w].begin(), options[w].end(),
                     [&](Node first) { return is_taken[first]; }))
      obstacle_ = {witnesses_[w], taken.size()};
  }
}

void SetCover::add_witness(std::vector<Node> coverers) {
  if (trials_) trials_->add_witness(coverers);
  std::erase_if(coverers, [&](Node node) { return !is_usable_[node]; });
  search_.value().add_witness(std::move(coverers));
}

void SetCover::build(const std::vector<Point>& seeds) {
  work_ = work();
  search_.reset();
  trials_.reset();
  candidates_.insert(candidates_.end(), seeds.begin(), seeds.end());
  Lists lists = list_coverers();
  const std::size_t known = candidates_.size();
  for (std::size_t w = 0; w < witnesses_.size() && !problem_.ground.is_empty(); ++w) {
    if (!lists[w].empty() && model_.value().is_new(lists[w].back())) continue;
    const Point nearest = problem_.ground.nearest(witnesses_[w]);
    if (problem_.metric.within(nearest, witnesses_[w], radius_)) candidates_.push_back(nearest);
  }
  if (candidates_.size() > known) lists = list_coverers();
  for (std::size_t w = 0; w < witnesses_.size() && !obstacle_; ++w) {
    if (lists[w].empty()) obstacle_ = {witnesses_[w], 0};
  }
  if (obstacle_) return;
  choose_components(lists);
  if (obstacle_) {
    const std::vector<Point> ends = sampler_.other_crossings(model_.value().sites(), radius_);
    if (ends.empty()) return;
    candidates_.insert(candidates_.end(), ends.begin(), ends.end());
    obstacle_.reset();
    choose_components(lists = list_coverers());
    if (obstacle_) return;
  }
  const Discrete& model = model_.value();
  SwapSearch& search = search_.emplace(model);
  if (model.size() <= Exhaustive::max_nodes) trials_.emplace(model);
  for (std::vector<Node>& list : lists) add_witness(std::move(list));
  std::vector<Node> start;
  for (const Point seed : seeds) {
    if (const std::optional<Node> node = model.candidate_at(snap(seed)); node && is_usable_[*node])
      start.push_back(*node);
  }
  search.start_from(start);
}

// False if the chosen sites leave no gap, but for rounding.
bool SetCover::add_gaps(std::span<const Node> chosen) {
  const Placement layout = model_.value().layout_of(chosen);
  const std::vector<Point> centers = without(after_fixed(problem_, layout.centers), layout.unused);
  work_ += check_work + mesh_work * static_cast<double>(centers.size()) +
           vertex_work * static_cast<double>(problem_.shape.vertex_count());
  std::vector<Gap> gaps = uncovered(problem_, centers, radius_);
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  std::vector<Point> places;
  for (const Gap& gap : gaps) places.push_back(gap.place);
  std::vector<bool> is_chosen(model_->size());
  for (const Node node : chosen) is_chosen[node] = true;
  bool is_news = false;
  bool lacks_site = false;
  for (const Point place : one_per_cell(places, radius_ / 2)) {
    gaps_.push_back(place);
    witnesses_.push_back(place);
    std::vector<Node> nodes = model_->coverers(place);
    is_news = is_news ||
              std::none_of(nodes.begin(), nodes.end(), [&](Node node) { return is_chosen[node]; });
    if (std::none_of(nodes.begin(), nodes.end(), [&](Node node) { return is_usable_[node]; })) {
      lacks_site = true;
      if (problem_.ground.distance(place) > radius_ * (1 - 1e-6)) ++grazed_;
    }
    if (!lacks_site) add_witness(std::move(nodes));
  }
  // A side that runs a radius from the ground needs endlessly many centers.
  if (grazed_ > 2 * (problem_.shape.vertex_count() + problem_.ground.edges().size()) + 64)
    obstacle_ = {gaps_.back(), 0};
  if (lacks_site && !obstacle_) build(layout.centers);
  return is_news || lacks_site;
}

std::optional<Placement> SetCover::any_cover() {
  for (int round = 0; !obstacle_; ++round) {
    search_.value().cover_greedily();
    const std::vector<Node> chosen = search_->chosen();
    if (!add_gaps(chosen)) return model_.value().layout_of(chosen);
    const bool endless = round > swap_tuning::max_witness_rounds || gaps_.size() > 20 * max_sites;
    if (endless && !obstacle_) obstacle_ = {gaps_.back(), 0};
  }
  return std::nullopt;
}

std::optional<Placement> SetCover::cover_with(std::size_t k, double work_limit, Random& random,
                                              Run& run) {
  while (!obstacle_ && work() < work_limit) {
    const Exhaustive::Outcome outcome =
        trials_ ? trials_->cover_with(
                      k, work_,
                      work_ + std::min((work_limit - work()) / 2, swap_tuning::max_trial_work))
                : Exhaustive::Outcome::gave_up;
    if (outcome == Exhaustive::Outcome::impossible) break;
    if (outcome == Exhaustive::Outcome::gave_up) trials_.reset();
    if (!trials_ && !search_.value().cover_with(k, work_limit - work_, random, run)) break;
    const std::vector<Node> chosen = trials_ ? trials_->chosen() : search_.value().chosen();
    if (!add_gaps(chosen)) return model_.value().layout_of(chosen);
    if (run.must_stop()) break;
  }
  return std::nullopt;
}

}  // namespace cdcp::detail
