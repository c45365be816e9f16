#include "methods/anneal/building_order.hpp"

#include <algorithm>

#include "certify/keeping.hpp"
#include "methods/anneal/greedy.hpp"
#include "methods/anneal/supply.hpp"
#include "support/assertion.hpp"

namespace cdcp::detail {
namespace {

// The weight that sites add to those before them, from the ground around each alone.
class Gains {
 public:
  Gains(const Incidence& model, const Weighing& weighing, double radius, bool is_exact)
      : model_(model),
        weighing_(weighing),
        problem_(model.problem()),
        radius_(radius),
        is_exact_(is_exact),
        grid_(model.places(), 3 * radius),
        is_built_(model.size()),
        times_(model.weights().size()) {
    problem_.metric = searched_cover_metric(problem_);
  }

  void skip(Incidence::Node node) {
    is_built_[node] = true;
    for (const std::uint32_t w : model_.covered_by(node)) ++times_[w];
  }

  double add(Incidence::Node node) {
    double gain = 0;
    for (const std::uint32_t w : model_.covered_by(node))
      gain += times_[w] + 1 == problem_.demand.need ? model_.weights()[w] : 0;
    if (!is_exact_) gain = measured_gain(model_.place(node));
    skip(node);
    return gain;
  }

 private:
  [[nodiscard]] double measured_gain(Point place) const {
    std::vector<Point> near;
    grid_.for_each_near(place, [&](std::uint32_t other) {
      if (is_built_[other]) near.push_back(model_.place(other));
    });
    // Askew, so that no border of the window runs along the side of a tidy shape.
    const Box window = {place - radius_ * Point{1.0137, 1.0171},
                        place + radius_ * Point{1.0113, 1.0193}};
    const double before = Service(problem_, weighing_, near, infinity, window).covered(radius_);
    near.push_back(place);
    const double after = Service(problem_, weighing_, near, infinity, window).covered(radius_);
    return after - before > 1e-12 * after ? after - before : 0;
  }

  const Incidence& model_;
  const Weighing& weighing_;
  Problem problem_;
  double radius_;
  bool is_exact_;
  PointGrid grid_;
  std::vector<bool> is_built_;
  std::vector<std::uint32_t> times_;
};

}  // namespace

std::vector<double> put_in_building_order(const Problem& given, Placement& layout, double radius,
                                          double link) {
  if (layout.centers.empty()) return {};
  Problem problem = given;
  const std::vector<Point> fixed = without(given.fixed, layout.unused);
  problem.fixed = fixed;
  problem.rule = without(given.rule, layout.unused);
  problem.rule.survive = false;
  problem.rule.rooted = problem.rule.gateways > 0 && problem.rule.networks == 1;
  const Weighing weighing(problem);
  Incidence::Sites sites = {after_fixed(problem, layout.centers), fixed.size()};
  const Witnesses witnesses = witnesses_for(
      problem, weighing, radius, sites.places, true,
      problem.ground.is_discrete() ? Focus{} : Sampler(problem, 0).focus_on(sites.places, radius));
  const Incidence model(problem, std::move(sites), {radius, link}, witnesses);
  // It starts from the existing sites that are in use before anything is built.
  bool is_best = true;
  const std::vector<char> standing = kept_within(problem, fixed, link, is_best);
  const auto first = std::find(standing.begin(), standing.end(), 1);
  Greedy greedy(model, {},
                first == standing.end() ? Incidence::none
                                        : static_cast<Incidence::Node>(first - standing.begin()));
  while (greedy.grow(max_disks)) {
  }
  greedy.take_the_rest();
  std::vector<Incidence::Node> order(greedy.order().begin(), greedy.order().end());
  CDCP_ASSERT(greedy.chosen().size() == layout.centers.size());
  for (auto node = static_cast<Incidence::Node>(fixed.size());
       order.size() < model.size() && node < model.size(); ++node) {
    if (std::count(order.begin(), order.end(), node) == 0) order.push_back(node);
  }
  Gains measure(model, weighing, radius, witnesses.is_exact);
  std::vector<double> gains;
  layout.centers.clear();
  for (const Incidence::Node node : order) {
    if (node >= fixed.size()) {
      layout.centers.push_back(model.place(node));
      gains.push_back(0);
    }
    if (gains.empty()) {
      measure.skip(node);
    } else {
      gains.back() += measure.add(node) * weighing.to_user;
    }
  }
  layout.links.clear();
  return gains;
}

void drop_idle_centers(const Problem& problem, Placement& layout, double radius, double link) {
  // Gains that underflow say nothing.
  while (!problem.rule.survive && Weighing(problem).to_user == 1) {
    Placement fewer = layout;
    std::vector<double> gains = put_in_building_order(problem, fewer, radius, link);
    while (!gains.empty() && gains.back() == 0) gains.pop_back();
    if (gains.size() == layout.centers.size()) return;
    fewer.centers.resize(gains.size());
    Choice choice = sites_within(problem, fewer.centers, link);
    if (choice.radius == infinity || (gains.empty() && problem.fixed.empty())) return;
    layout = {layout.radius, std::move(fewer.centers), {}, std::move(choice.unused)};
  }
}

}  // namespace cdcp::detail
