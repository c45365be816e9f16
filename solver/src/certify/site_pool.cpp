#include "certify/site_pool.hpp"

#include <algorithm>

#include "certify/hops.hpp"
#include "geometry/samples.hpp"

namespace cdcp::detail {

SitePool::SitePool(const Problem& problem, double radius, std::size_t most_new)
    : cover(radius * (1 + 4 * relative_slack) + sample_error),
      link(problem.link_ratio * cover),
      fixed(problem.fixed.begin(), problem.fixed.end()),
      copies(std::max(problem.demand.need, problem.rule.survive ? 2U : 1U)) {
  if (problem.ground.is_discrete()) {
    for (const SideTree::Side& edge : problem.ground.edges()) points.push_back(edge.from);
    std::sort(points.begin(), points.end(), xy_less);
    points.erase(std::unique(points.begin(), points.end()), points.end());
  }
  const NetworkRule& rule = problem.rule;
  if (!rule.rooted) return;
  const std::size_t most_hops = std::min<std::size_t>(
      std::min<std::size_t>(rule.max_hops, no_gateway - 1),
      std::min<std::size_t>(most_new, no_gateway) + fixed.size() - rule.gateways);
  range = cover + static_cast<double>(most_hops) * link;
  if (!problem.ground.is_discrete()) return;
  std::vector<Point> all = std::move(fixed);
  all.insert(all.end(), points.begin(), points.end());
  const Hops hops = fewest_hops(all, rule.gateways, link, [](Link /*any*/) { return true; });
  fixed = {};
  points = {};
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i < rule.gateways || hops.count[i] <= most_hops)
      (i < problem.fixed.size() ? fixed : points).push_back(all[i]);
  }
}

}  // namespace cdcp::detail
