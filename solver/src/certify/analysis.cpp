#include "certify/analysis.hpp"

#include <algorithm>
#include <numeric>

#include "certify/blocks.hpp"
#include "certify/coverage.hpp"
#include "certify/keeping.hpp"

namespace cdcp::detail {

namespace {

void weigh(const Model& model, const Problem& problem, const Weighing& weighing,
           std::span<const Point> centers, double radius, bool with_nearest, Analysis& analysis) {
  const Frame& frame = problem.shape.frame();
  analysis.total_weight = analysis.covered_weight = weighing.total * weighing.to_user;
  analysis.covered_share = 1;
  const bool is_whole =
      problem.demand.need == 1 &&
      widest_gap(problem, centers, Delaunay(centers, problem.threads)).distance <= radius;
  const bool has_loads = centers.size() <= 5000 || is_always_analysed(model.siting());
  if (is_whole && !has_loads && !with_nearest) return;
  const Service service(problem, weighing, centers, radius);
  analysis.loads.assign(centers.size(), 0);
  const double covered = service.covered(
      is_whole ? std::max(radius, service.widest().distance) : radius, analysis.loads);
  for (double& load : analysis.loads) load *= weighing.to_user;
  for (std::size_t i = 0; with_nearest && i < service.points().size(); ++i) {
    analysis.nearest.push_back(service.points()[i].nearest);
    analysis.distances.push_back(frame.to_world(service.points()[i].to_nearest));
  }
  if (is_whole || service.widest().distance <= radius) return;
  analysis.covered_weight = covered * weighing.to_user;
  analysis.covered_share = service.share(radius);
  // The service measures areas and lines in the plane, where a covered place may seem a gap.
  const bool by_ground =
      problem.metric.stretch > 1 && problem.demand.is_all_once() && weighing.points.empty();
  analysis.uncovered =
      places_left(model, by_ground ? uncovered(problem, centers, radius) : service.gaps());
}

}  // namespace

std::vector<Point> places_left(const Model& model, std::vector<Gap> gaps) {
  constexpr std::size_t most_listed = 10'000;
  if (model.shape().kind() != Region::Kind::points) gaps = widest_of_each_center(std::move(gaps));
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  std::vector<Point> places;
  for (const Gap& gap : std::span(gaps).first(std::min(gaps.size(), most_listed)))
    places.push_back(gap.place);
  model.to_user(places, 1);
  return places;
}

void analyse(const Model& model, std::span<const Point> given,
             std::span<const std::uint32_t> unused, const Analysing& how, Analysis& analysis) {
  analysis = {.spare_links = std::move(analysis.spare_links), .gains = std::move(analysis.gains)};
  const Problem problem = model.problem(0, how.link_ratio, 1);
  const Frame& frame = problem.shape.frame();
  if (given.empty() || (given.size() > max_analysed && !is_always_analysed(model.siting()))) return;
  std::vector<Point> centers;
  for (const Point p : given)
    centers.push_back(frame.to_local_clamped(model.surface().to_plane(p)));
  const double slack = model.surface().slack(how.radius);
  const double radius = frame.to_local(how.radius + slack);
  std::optional<Weighing> weighing;
  if (how.with_share)
    weigh(model, problem, weighing.emplace(problem), centers, radius, how.with_nearest, analysis);

  const std::size_t gateways = without(problem.rule, unused).gateways;
  const std::vector<MeasuredLink> sparse = sparse_links(centers, gateways, problem.metric);
  const double limit = frame.to_local(how.link_ratio * how.radius + slack);
  std::vector<Link> links;
  for (const MeasuredLink& one : sparse)
    links.insert(links.end(), one.length <= limit ? 1 : 0, one.link);
  // Networks that survive apart need not use the one link that would join them.
  if (problem.rule.survive && problem.rule.networks > 1) {
    if (Survival apart = least_survival(centers.size(), sparse, problem.rule.networks);
        apart.longest <= limit) {
      links = std::move(apart.forest);
      links.insert(links.end(), apart.spare.begin(), apart.spare.end());
    }
  }
  const Lists lists = lists_of(centers.size(), links);
  std::vector<std::uint32_t> nodes(centers.size());
  std::iota(nodes.begin(), nodes.end(), 0U);
  Blocks blocks(centers.size());
  blocks.find(lists, nodes, std::vector<char>(centers.size(), 1));
  analysis.has_cut_sites = true;
  Loss worst;
  for (const std::uint32_t node : nodes) {
    if (blocks.pieces_without(node) < 2) continue;
    analysis.cut_sites.push_back(node);
    if (const std::size_t sites = blocks.count_cut_off_by(node, gateways); sites > worst.sites)
      worst = {node, sites};
  }
  if (worst.sites == 0) return;
  if (weighing && (model.siting().share || !model.siting().weights.empty())) {
    std::vector<std::uint32_t> lost = blocks.cut_off_by(worst.site, lists, gateways);
    lost.push_back(worst.site);
    std::sort(lost.begin(), lost.end());
    worst.weight =
        std::max(0.0, analysis.covered_weight -
                          weighing->to_user *
                              Service(problem, *weighing, without(centers, lost)).covered(radius));
  }
  analysis.worst_loss = worst;
}

}  // namespace cdcp::detail
