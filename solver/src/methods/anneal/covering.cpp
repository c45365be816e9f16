#include "methods/anneal/covering.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <tuple>
#include "certify/keeping.hpp"
#include "methods/anneal/annealer.hpp"
#include "methods/anneal/greedy.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {

Incidence::Sites sites_of(const Problem& problem, const Supply& supply, bool all) {
  const auto fixed = static_cast<std::ptrdiff_t>(problem.fixed.size());
  if (all) return {supply.sites, problem.fixed.size()};
  return {supply.in_use(), static_cast<std::size_t>(
                               std::count(supply.kept.begin(), supply.kept.begin() + fixed, 1))};
}

double annealing_work(const Incidence& model, double effort) {
  return effort * std::min(swap_tuning::full_swap_work,
                           swap_tuning::swap_work_per_site * static_cast<double>(model.size()));
}

double heat_at(double fraction, double steps_per_center) {
  using namespace anneal_tuning;
  // A short run cannot mend what much heat undoes.
  const double first =
      std::max(hottest * std::min(1.0, std::sqrt(steps_per_center / steps_per_site)), 2 * coldest);
  return first * std::pow(coldest / first, std::min(fraction, 1.0));
}

Served serve(const Problem& problem, const Weighing& weighing, double radius,
             std::vector<Point> centers) {
  Choice choice = sites_within(problem, centers, problem.link_ratio * radius);
  if (choice.radius == infinity) return {};
  Problem judged = problem;
  judged.metric = searched_cover_metric(problem);
  const std::vector<Point> in_use = without(after_fixed(problem, centers), choice.unused);
  const Service service(judged, weighing, in_use, radius);
  return {{radius, std::move(centers), {}, std::move(choice.unused)},
          service.gaps().empty() ? weighing.total : service.covered(radius),
          !in_use.empty() && service.meets(radius),
          service.gaps()};
}

Covering::Covering(const Problem& problem, const Weighing& weighing, double radius,
                   const Supply& supply)
    : problem_(problem),
      weighing_(weighing),
      radius_(radius),
      supply_(supply),
      spare_(supply.covered - (problem.demand.share - 5e-13) * weighing.total),
      is_whole_(spare_ <= 1e-9 * weighing.total || supply.needed < infinity),
      allowed_(is_whole_ ? 0 : spare_),
      model_(problem, sites_of(problem, supply, false),
             {radius, supply.link, std::min(supply.needed, radius)}, first_witnesses()),
      work_(supply.work + 10 * model_.entries()) {}

Witnesses Covering::first_witnesses() {
  Witnesses witnesses =
      witnesses_for(problem_, weighing_, radius_, supply_.sites, !is_whole_, supply_.focus);
  is_exact_ = witnesses.is_exact;
  for (double& weight : witnesses.weights) {
    if (is_whole_) weight = weight > 0 || problem_.demand.share == 1 ? 1 : 0;
  }
  return witnesses;
}

bool Covering::add_gaps(std::vector<Gap> gaps, double weight) {
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  std::vector<Point> places;
  places.reserve(gaps.size());
  for (const Gap& gap : gaps) places.push_back(gap.place);
  const std::size_t known = model_.weights().size();
  // Among gaps that are out of reach, the others must not be lost.
  for (const double spacing : {radius_ / 4, 0.0}) {
    if (model_.weights().size() > known) break;
    const std::vector<Point> some = one_per_cell(places, spacing);
    for (const Point place : some)
      model_.add_witness(place, is_whole_ ? 1 : weight / static_cast<double>(some.size()));
  }
  // What is out of reach is rimmed by places that only the outermost sites cover.
  if (!has_rims_ && !weighing_.region.sides.empty() &&
      (is_whole_ || model_.weights().size() == known)) {
    has_rims_ = true;
    const double each = is_whole_ ? 1 : weight / static_cast<double>(supply_.gaps.size() + 1);
    for (const Gap& gap : supply_.gaps) {
      model_.add_witness(between(model_.place(gap.center), gap.place,
                                 std::min(supply_.needed, radius_) / gap.distance * (1 - 1e-9)),
                         each);
    }
  }
  return model_.weights().size() > known;
}

Covering::Outcome Covering::check(std::span<const Incidence::Node> chosen, double lacking) {
  std::vector<Point> centers;
  for (const Incidence::Node node : chosen) centers.push_back(model_.place(node));
  work_ += service_work(problem_, centers.size() + problem_.fixed.size());
  Served served = serve(problem_, weighing_, radius_, std::move(centers));
  if (served.layout.radius == infinity) return Outcome::stuck;
  const double surplus = spare_ - (supply_.covered - served.weight);
  if (served.meets) {
    if (!is_whole_ && !is_exact_) allowed_ = lacking + std::max(surplus, 0.0);
    best_ = std::move(served.layout);
    chosen_.assign(chosen.begin(), chosen.end());
    return Outcome::passed;
  }
  if (is_exact_) return Outcome::stuck;
  const double deficit = std::max(-surplus, 1e-12 * weighing_.total);
  allowed_ = std::max(0.0, std::min(allowed_, lacking) - deficit);
  return lacking > 0 || add_gaps(std::move(served.gaps), deficit) ? Outcome::corrected
                                                                  : Outcome::stuck;
}

void Covering::start(std::span<const Point> seeds, double effort) {
  std::map<Point, int, decltype(&xy_less)> wanted(xy_less);
  for (const Point seed : seeds) ++wanted[snap(seed)];
  std::vector<Incidence::Node> free;
  std::vector<Incidence::Node> all;
  for (auto node = static_cast<Incidence::Node>(model_.fixed()); node < model_.size(); ++node) {
    const auto seed = wanted.find(model_.place(node));
    if (seed != wanted.end() && seed->second-- > 0) free.push_back(node);
    all.push_back(node);
  }
  Greedy greedy(model_, free);
  Outcome outcome = Outcome::corrected;
  for (int round = 0; outcome == Outcome::corrected && round < swap_tuning::max_witness_rounds;
       ++round) {
    greedy.see_new_witnesses();
    while ((greedy.lacking() > allowed_ || greedy.order().empty()) && greedy.grow(max_disks)) {
    }
    greedy.close_loops(round == 0 ? annealing_work(model_, effort) / 8 : 0);
    outcome =
        greedy.lacking() > allowed_ ? Outcome::stuck : check(greedy.chosen(), greedy.lacking());
  }
  work_ += greedy.work();
  if (outcome != Outcome::passed) check(all, 0);
}

void Covering::rebuild(double effort, Random random) {
  set_aside_ = {best_, chosen_};
  const double kept = random.uniform(0, 0.6);
  std::vector<Point> seeds = best_.centers;
  std::erase_if(seeds, [&](Point /*seed*/) { return !random.chance(kept); });
  start(seeds, effort);
}

void Covering::keep_the_better() {
  if (set_aside_ && set_aside_->second.size() < chosen_.size())
    std::tie(best_, chosen_) = std::move(*set_aside_);
  set_aside_.reset();
}

void Covering::reduce(std::size_t enough, double work, Random random, Run& run,
                      const std::function<void(double)>& found) {
  if (best_.radius == infinity || chosen_.size() <= enough) return;
  Annealer annealer(model_, is_whole_, random);
  annealer.start_from(chosen_);
  const double first = work_;
  const auto spent = [&] { return work_ - first + annealer.work(); };
  const auto next_count = [&] {
    return std::max(enough, chosen_.size() - std::min(chosen_.size(), 1 + chosen_.size() / 500));
  };
  const auto try_to_pass = [&] {
    annealer.prune(allowed_);
    if (annealer.chosen().size() >= chosen_.size()) return true;
    const Outcome outcome = check(annealer.chosen(), annealer.lacking());
    annealer.see_new_witnesses();
    if (outcome == Outcome::passed && found) found(std::min(spent() / work, 1.0));
    return outcome != Outcome::stuck;
  };
  try_to_pass();
  std::size_t rest = 0;  // steps before the next check
  double heat = 0;
  const double per_step = 200 + 10 * model_.entries() / static_cast<double>(model_.size());
  const double per_center = work / per_step / static_cast<double>(chosen_.size() + 1);
  const double runs = std::ceil(per_center / (4 * anneal_tuning::steps_per_site));
  for (std::size_t step = 0; chosen_.size() > enough; ++step) {
    if (step % 256 == 0) {
      if (spent() >= work || run.must_stop()) break;
      // The first tenth is cold, for what is easily had.
      const double fraction = (spent() / work - 0.1) / 0.9 * runs;
      heat = heat_at(fraction < 0 ? 1 : fraction - std::floor(fraction), per_center / runs);
    }
    annealer.step(next_count(), heat);
    if (rest > 0) {
      --rest;
    } else if (annealer.chosen().size() <= next_count() && annealer.lacking() <= allowed_) {
      rest = try_to_pass() ? 0 : 1000;
    }
  }
  work_ += annealer.work();
}

}  // namespace cdcp::detail
