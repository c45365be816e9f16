#include "methods/anneal/supply.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include <numbers>
#include "certify/blocks.hpp"
#include "certify/keeping.hpp"
#include "certify/links.hpp"
#include "geometry/point_grid.hpp"
#include "methods/anneal/group_choice.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/anneal/witnesses.hpp"
#include "methods/swaps/sampler.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

class Supplier {
 public:
  Supplier(const Problem& problem, const Weighing& weighing, double radius, Thoroughness how)
      : problem_(problem),
        weighing_(weighing),
        radius_(radius),
        how_(how),
        sampler_(problem, how.effort, !problem.ground.is_discrete()),
        copies_(std::max(problem.demand.need, problem.rule.survive ? 2U : 1U)) {
    supply_.sites.assign(problem.fixed.begin(), problem.fixed.end());
  }

  Supply find(std::span<const Point> seeds, Focus focus) && {
    supply_.focus = std::move(focus);
    const Ground& ground = problem_.ground;
    for (const Point seed : seeds) add(seed, copies_);
    if (ground.is_discrete() && ground.edges().size() <= anneal_tuning::max_unthinned_sites) {
      add_allowed_points();
    } else {
      add_samples();
    }
    for (int round = 1;; ++round) {
      keep();
      if (how_.rounds == 0) break;
      const double before = supply_.covered;
      const double widest = supply_.widest;
      measure();
      const std::size_t known = supply_.sites.size();
      if (supply_.suffices || round == how_.rounds || ground.is_empty() || is_hopeless()) break;
      // A quick look does not go on after a share that it is not closing in on.
      const double deficit = problem_.demand.share * weighing_.total - supply_.covered;
      if (how_.rounds <= anneal_tuning::quick_reach_rounds && how_.gives_up &&
          problem_.demand.share < 1 && deficit > 4 * (supply_.covered - before) && round > 1)
        break;
      // The edge of what is in reach can be traced ever more finely, for ever less.
      if (round > 2 && supply_.covered < before + 1e-4 * weighing_.total &&
          supply_.widest > widest - radius_ * 1e-3 && !may_cover_all())
        break;
      if (round == 1 && (ground.is_discrete() || copies_ > 1)) add_allowed_points();
      if (!ground.is_discrete()) add_near_gaps(round);
      if (supply_.sites.size() == known) break;
    }
    shorten_links();
    return std::move(supply_);
  }

 private:
  // Whether a center within the last hop might cover the place.
  [[nodiscard]] bool may_cover(Point place) const {
    const double radius = radius_ * problem_.metric.stretch;
    const double farthest = radius * (1 + problem_.link_ratio * problem_.rule.max_hops);
    const std::span<const Point> gateways = problem_.fixed.first(problem_.rule.gateways);
    return problem_.ground.distance(place) <= radius &&
           (problem_.rule.max_hops == no_gateway ||
            std::any_of(gateways.begin(), gateways.end(),
                        [&](Point gateway) { return norm(gateway - place) <= farthest; }));
  }
  [[nodiscard]] bool may_cover_all() const {
    // A side that runs a radius from the ground needs endlessly many centers.
    return supply_.widest < 1.1 * radius_ && supply_.widest > radius_ * (1 + 1e-4) &&
           std::all_of(supply_.gaps.begin(), supply_.gaps.end(),
                       [&](const Gap& gap) { return may_cover(gap.place); });
  }
  [[nodiscard]] bool is_hopeless() const {
    if (!how_.gives_up || problem_.ground.is_discrete()) return false;
    return problem_.demand.share == 1 && problem_.fixed.size() == problem_.rule.gateways &&
           std::any_of(supply_.gaps.begin(), supply_.gaps.end(),
                       [&](const Gap& gap) { return !may_cover(gap.place); });
  }

  // New centers may coincide, except on allowed points.
  void add(Point p, std::uint32_t copies) {
    p = snap(p);
    if (copies > 1 && (problem_.ground.is_discrete() || problem_.ground.is_lone_point(p)))
      copies = 1;
    for (std::uint32_t& known = known_[p]; known < copies; ++known) supply_.sites.push_back(p);
  }

  void add_allowed_points() {
    for (const SideTree::Side& side : problem_.ground.edges()) {
      if (side.from == side.to) add(side.from, 1);
    }
  }

  // A site that serves a few points and must reach for a link stands on the circle of one of them.
  void add_circles(std::vector<Point>& samples) const {
    const std::vector<Point>& points = weighing_.points;
    if (points.size() > anneal_tuning::max_circles || how_.effort <= swap_tuning::strips_effort ||
        problem_.ground.is_discrete() || problem_.ground.is_empty() ||
        problem_.rule.networks == any_networks)
      return;
    const double radius = radius_ * (1 - 1e-7);
    const auto offer = [&](Point p) { samples.push_back(problem_.ground.nearest(p)); };
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (int turn = 0; turn < anneal_tuning::on_each_circle; ++turn)
        offer(points[i] +
              radius * direction(2 * std::numbers::pi * turn / anneal_tuning::on_each_circle));
      for (const Point other : std::span(points).first(i)) {
        const Point half = 0.5 * (other - points[i]);
        if (norm2(half) == 0 || norm2(half) > square(radius)) continue;
        const Point across = std::sqrt(square(radius) / norm2(half) - 1) * Point{-half.y, half.x};
        offer(points[i] + half + across);
        offer(points[i] + half - across);
      }
    }
  }

  void add_samples() {
    std::vector<Point> samples =
        supply_.focus.reach > 0 && !problem_.ground.is_discrete() && !problem_.ground.is_empty()
            ? sampler_.candidates_near(supply_.focus, radius_)
            : sampler_.candidates(radius_);
    add_circles(samples);
    if (samples.size() > anneal_tuning::max_candidates) {
      throw InputError(InputError::Kind::limit,
                       "the radius is too small beside the region to plan sites");
    }
    // In the open, a sample's neighbours stand in for its twin.
    const Ground& ground = problem_.ground;
    const bool has_twins = copies_ > 1 && samples.size() <= anneal_tuning::max_copied;
    for (const Point p : samples) {
      const bool is_twinned = has_twins && (!ground.has_area() || weighing_.region.sides.empty() ||
                                            ground.locate(p).clearance < radius_ * 1e-3);
      add(p, is_twinned ? copies_ : 1);
    }
  }

  void add_near_gaps(int round) {
    std::vector<Point> places;
    std::vector<Gap> gaps = supply_.gaps;
    std::stable_sort(gaps.begin(), gaps.end(),
                     [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
    for (const Gap& gap : gaps) {
      const double distance = problem_.ground.distance(gap.place);
      if (distance <= radius_ * problem_.metric.stretch || distance < gap.distance - radius_ / 500)
        places.push_back(gap.place);
    }
    const bool counts_hops = problem_.rule.max_hops != no_gateway;
    if (counts_hops && !places.empty()) add_chain_to(places[0]);

    std::vector<Point> nearest;
    nearest.reserve(places.size());
    for (const Point place : places) nearest.push_back(problem_.ground.nearest(place));
    // Gaps far apart may have their nearest ground close together.
    const double spacing = radius_ * (weighing_.region.sides.empty() ? relative_slack : 1.0 / 16);
    for (const Point p : one_per_cell(nearest, spacing)) add(p, copies_);
    places = one_per_cell(places, spacing);
    // Past the last hop lies ground without end, of which a few places show the way.
    for (std::size_t i = 0; counts_hops && i < places.size();
         i += places.size() / (weighing_.region.sides.empty() ? 256 : 24) + 1)
      add_chain_to(places[i]);
    if (round > 2 || problem_.rule.networks == any_networks) return;
    for (const Point end : sampler_.other_crossings(supply_.sites, radius_)) add(end, copies_);
  }

  // Taut links from the nearest gateway, which samples would not give.
  void add_chain_to(Point place) {
    const std::span<const Point> gateways = problem_.fixed.first(problem_.rule.gateways);
    const Point from = *std::min_element(gateways.begin(), gateways.end(), [&](Point a, Point b) {
      return norm2(a - place) < norm2(b - place);
    });
    const double step = problem_.link_ratio * radius_ * (1 - relative_slack / 100);
    const double hops = std::min<double>({std::ceil(norm(place - from) / step), 1000.0,
                                          static_cast<double>(problem_.rule.max_hops)});
    for (int hop = 1; hop <= static_cast<int>(hops); ++hop) {
      add(problem_.ground.nearest(
              between(from, place, std::min(1.0, hop * step / norm(place - from)))),
          copies_);
    }
  }

  void keep() {
    const std::vector<Point>& sites = supply_.sites;
    supply_.link = problem_.link_ratio * radius_;
    supply_.kept.assign(sites.size(), 1);
    if (sites.empty() || problem_.rule.networks == any_networks) return;
    supply_.work += (problem_.rule.survive ? 6000 : 1500) * static_cast<double>(sites.size());
    if (problem_.rule.rooted) {
      bool is_best = true;
      supply_.kept = kept_within(problem_, sites, supply_.link, is_best);
      if (problem_.rule.survive && problem_.rule.gateways == 1) keep_best_of(blocks_of_gateway());
      return;
    }
    GroupChoice choice(problem_, sites, supply_.link);
    if (choice.is_free()) return;
    if (keep_best_of(
            choice.all_choices(anneal_tuning::choice_work / service_work(problem_, sites.size()))))
      return;
    const bool is_whole = problem_.demand.share == 1;
    Witnesses witnesses = witnesses_for(problem_, weighing_, radius_, sites, true, supply_.focus);
    const double least = weighing_.total * (is_whole ? 1e-9 : 1e-14);
    // Gaps that earlier choices left settle ties that the samples cannot.
    witnesses.places.insert(witnesses.places.end(), left_.begin(), left_.end());
    witnesses.weights.resize(witnesses.places.size());
    for (double& weight : witnesses.weights) weight += least;
    supply_.kept = choice.choose(witnesses, radius_);
    if (witnesses.is_exact || !is_whole || !left_.empty()) return;
    measure();
    for (const Gap& gap : supply_.gaps) left_.push_back(gap.place);
    if (!left_.empty()) keep();
  }

  // A lone gateway may join several blocks, of which a layout has one. Nothing if it does not.
  [[nodiscard]] std::vector<std::vector<char>> blocks_of_gateway() const {
    std::vector<std::vector<char>> choices =
        GroupChoice(problem_, supply_.sites, supply_.link).all_with(0);
    if (choices.size() < 2) return {};
    Problem within = problem_;
    within.fixed = problem_.fixed.first(1);
    for (std::vector<char>& choice : choices) {
      bool is_best = true;
      const std::vector<char> kept =
          kept_within(within, Supply{supply_.sites, choice}.in_use(), supply_.link, is_best);
      auto next = kept.begin();
      for (char& is_kept : choice) is_kept = is_kept != 0 ? *next++ : is_kept;
    }
    return choices;
  }

  // False if there is no choice.
  bool keep_best_of(const std::vector<std::vector<char>>& choices) {
    Problem judged = problem_;
    judged.metric = searched_cover_metric(problem_);
    std::pair<double, std::vector<char>> best = {-1, {}};
    for (const std::vector<char>& choice : choices) {
      supply_.kept = choice;
      const std::vector<Point> centers = supply_.in_use();
      best = std::max(best, {Service(judged, weighing_, centers).share(radius_), choice});
      supply_.work += service_work(problem_, centers.size());
    }
    if (!choices.empty()) supply_.kept = std::move(best.second);
    return !choices.empty();
  }

  void measure() {
    Problem judged = problem_;
    judged.metric = searched_cover_metric(problem_);
    const std::vector<Point> centers = supply_.in_use();
    const Service service(judged, weighing_, centers, radius_);
    supply_.gaps = service.gaps();
    supply_.widest = service.widest().distance;
    supply_.suffices = service.meets(radius_);
    if (supply_.suffices && problem_.demand.share < 1 && !supply_.gaps.empty() &&
        !problem_.ground.is_discrete() && !weighing_.region.sides.empty() &&
        !service.meets(anneal_tuning::nearly_all * radius_))
      supply_.needed = std::min(service.needed_radius(), radius_);
    supply_.covered = supply_.gaps.empty() ? weighing_.total : service.covered(radius_);
    supply_.work += service_work(problem_, centers.size());
  }

  // With very long links, each of many sites would be linked to most others.
  void shorten_links() {
    const double shorter = anneal_tuning::long_link * radius_;
    const Box box = box_of(supply_.sites);
    if (supply_.link < 2 * shorter || supply_.sites.size() < 1000 || extent(box) < 8 * shorter ||
        problem_.rule.networks == any_networks || norm(box.max - box.min) < supply_.link)
      return;
    bool is_best = true;
    Problem among_kept = problem_;
    among_kept.fixed = {};
    const std::vector<char> kept = kept_within(among_kept, supply_.in_use(), shorter, is_best);
    if (std::count(kept.begin(), kept.end(), 0) == 0 && problem_.rule.max_hops == no_gateway &&
        problem_.shape.area() > 0)
      supply_.link = shorter;
  }

  const Problem& problem_;
  const Weighing& weighing_;
  double radius_;
  Thoroughness how_;
  Sampler sampler_;
  std::uint32_t copies_;
  std::map<Point, std::uint32_t, decltype(&xy_less)> known_{xy_less};
  std::vector<Point> left_;
  Supply supply_;
};

}  // namespace

Metric searched_cover_metric(const Problem& problem) {
  Metric metric = problem.metric;
  if (problem.shape.kind() != Region::Kind::points) metric.stretch = 1;
  return metric;
}

double service_work(const Problem& problem, std::size_t centers) {
  const bool has_cells = problem.shape.kind() != Region::Kind::points;
  return 5000 + (has_cells ? 10'000.0 * problem.demand.need : 500) * static_cast<double>(centers) +
         300 * static_cast<double>(problem.shape.vertex_count());
}

std::vector<Point> Supply::in_use() const {
  std::vector<Point> centers;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (kept[i] != 0) centers.push_back(sites[i]);
  }
  return centers;
}

Supply supply_at(const Problem& problem, const Weighing& weighing, double radius,
                 std::span<const Point> seeds, Thoroughness how, Focus focus) {
  return Supplier(problem.with_count(max_disks), weighing, radius, how)
      .find(seeds, std::move(focus));
}

}  // namespace cdcp::detail
