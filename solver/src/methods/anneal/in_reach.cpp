#include "methods/anneal/in_reach.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <numeric>
#include <string>

#include "certify/blocks.hpp"
#include "certify/keeping.hpp"
#include "certify/least_count.hpp"
#include "geometry/point_grid.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/swaps/refusal.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

// The site of the supply nearest to the place, among those whose failure parts the looser one.
std::optional<Point> cut_site_near(const Problem& problem, const Supply& looser, Point place) {
  const std::vector<Point> sites = looser.in_use();
  std::vector<std::uint32_t> nodes(sites.size());
  std::iota(nodes.begin(), nodes.end(), 0U);
  Blocks blocks(sites.size());
  blocks.find(
      lists_of(sites.size(), links_within(problem, sites, problem.rule.gateways, looser.link)),
      nodes, std::vector<char>(sites.size(), 1));
  std::optional<Point> nearest;
  for (const std::uint32_t node : nodes) {
    if (blocks.pieces_without(node) > 1 &&
        (!nearest || norm2(sites[node] - place) < norm2(*nearest - place)))
      nearest = sites[node];
  }
  return nearest;
}

}  // namespace

InReach in_reach(const Problem& problem, const Weighing& weighing, double radius) {
  Problem all = problem;
  all.demand.share = 1;
  const Supply supply = supply_at(all, weighing, radius, {}, {1, anneal_tuning::reach_rounds});
  const std::vector<Point> sites = supply.in_use();
  const bool is_sampled =
      !problem.ground.is_discrete() && !problem.ground.is_empty() && !weighing.region.sides.empty();
  // What finitely many samples cover at the whole radius is in reach too.
  const double reach = is_sampled && !supply.suffices ? 0.99 * radius : radius;
  all.metric = searched_cover_metric(problem);
  const Service service(all, weighing, sites, reach);
  InReach found = {sites.empty() ? 0 : service.share(reach), {radius}, service.gaps()};
  std::size_t fixed = 0;
  for (std::uint32_t i = 0; i < problem.fixed.size(); ++i) {
    if (supply.kept[i] == 0) found.layout.unused.push_back(i);
    fixed += supply.kept[i] != 0 ? 1 : 0;
  }
  std::vector<Point> shown = one_per_cell(std::span(sites).subspan(fixed), radius / 2);
  for (const Gap& gap : found.gaps) {
    if (gap.center >= fixed && gap.center < sites.size()) shown.push_back(sites[gap.center]);
  }
  found.layout.centers = one_per_cell(shown, 0);
  return found;
}

void refuse_supply(const Problem& problem, const Weighing& weighing, const Goal& goal,
                   const Supply& supply, Run& run) {
  const auto supplied = [&](const Problem& other, double radius) {
    return supply_at(other, weighing, radius, {},
                     {swap_tuning::strips_effort, anneal_tuning::quick_reach_rounds, true});
  };
  const auto loosened = [&](auto loosen) {
    Problem other = problem;
    loosen(other);
    return supplied(other, goal.radius);
  };
  const auto widest =
      std::max_element(supply.gaps.begin(), supply.gaps.end(),
                       [](const Gap& a, const Gap& b) { return a.distance < b.distance; });
  Point place = widest == supply.gaps.end() ? problem.shape.hull()[0] : widest->place;
  const std::uint32_t need = problem.demand.need;
  if (supply.sites.size() < need && (problem.ground.is_discrete() || problem.ground.is_empty())) {
    throw unreachable(problem, place, {},
                      fmt::format("a backup of {} takes {} sites, and there can be only {}",
                                  need - 1, need, supply.sites.size()));
  }
  InputError::Remedy remedy = {radius_that_works(
      problem, goal.asked.radius, [&](double radius) { return supplied(problem, radius).suffices; },
      run)};
  const NetworkRule& rule = problem.rule;
  const auto is_enough = [&](std::size_t hops) {
    return loosened([&](Problem& other) { other.rule.max_hops = static_cast<std::uint32_t>(hops); })
        .suffices;
  };
  std::string other_remedy;
  std::string cause = need > 1
                          ? fmt::format("fewer than {} sites can be in reach of the ground", need)
                          : "no allowed site is in reach of the ground";
  if (rule.max_hops != no_gateway && is_enough(no_gateway)) {
    std::size_t enough = 2 * static_cast<std::size_t>(rule.max_hops);
    while (enough < max_sites && !is_enough(enough)) enough *= 2;
    remedy.max_hops = static_cast<std::uint32_t>(least_count(rule.max_hops + 1, enough, is_enough));
    other_remedy = fmt::format("--max-hops {}", *remedy.max_hops);
    cause = fmt::format(
        "more than {} links lie between the gateways and the sites that serve the ground",
        rule.max_hops);
  } else if (const Supply looser =
                 rule.survive ? loosened([](Problem& other) { other.rule.survive = false; })
                              : Supply();
             looser.suffices) {
    const std::optional<Point> cut = cut_site_near(problem, looser, place);
    other_remedy = cut ? "a second place for a site beside it" : "--survive 0";
    cause = cut ? "all links between two parts of the network go through the one site"
                : "no second way leads to the sites that serve the ground";
    place = cut.value_or(place);
  } else if (rule.networks != any_networks &&
             loosened([](Problem& other) { other.rule = {any_networks}; }).suffices) {
    if (!rule.rooted && !rule.survive) remedy.networks = any_networks;
    if (remedy.networks) other_remedy = "more networks (--networks any)";
    cause = rule.rooted ? "no links lead from a gateway to the sites that serve the ground"
                        : "links cannot reach the sites that serve the ground";
  }
  throw unreachable(
      problem, place, remedy,
      fmt::format("no layout was found with a radius of {}, and {:.9g} would do{}{}: {}",
                  goal.asked.text, *remedy.radius, other_remedy.empty() ? "" : ", as would ",
                  other_remedy, cause));
}

}  // namespace cdcp::detail
