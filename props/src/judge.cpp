#include "judge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cdcp_oracle/ground.hpp"
#include "fair.hpp"

namespace cdcp::props {
namespace {

using oracle::sited::Task;

std::optional<double> bound_for(std::optional<double> asked, const Case& input) {
  if (!input.is_plain() || !oracle::is_convex(input.region)) return std::nullopt;
  if (!asked) return input.link_ratio == 1 ? std::optional(2.81) : std::nullopt;
  return std::isfinite(*asked) ? asked : std::nullopt;
}

std::optional<std::string> malformed(const Case& input, const Reply& reply) {
  if (!std::isfinite(reply.radius)) return fmt::format("the radius is {}", reply.radius);
  if (reply.radius < 0) return "the radius is negative";
  for (const Point center : reply.centers) {
    if (!std::isfinite(center.x) || !std::isfinite(center.y))
      return fmt::format("a center is at ({}, {})", center.x, center.y);
    if (input.sides && (std::abs(center.x) > 360 || std::abs(center.y) > 90))
      return fmt::format("({}, {}) is not a longitude and a latitude", center.x, center.y);
  }
  const std::size_t sites =
      input.siting ? input.siting->gateways.size() + input.siting->existing.size() : 0;
  for (const std::uint32_t index : reply.unused) {
    if (index >= sites) return fmt::format("site {} is unused, but there are {}", index, sites);
  }
  return std::nullopt;
}

// The oracle judges the links of an answer, and an outside solver gives none. These are the ones
// that lead to the gateways by the fewest hops, and make the fewest networks.
void add_links(const Task& task, std::size_t gateways, double reach, Cover& cover) {
  std::vector<std::uint32_t> left(cover.centers.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<std::uint32_t> hops(left.size(), no_gateway);
  std::fill_n(hops.begin(), gateways, 0);
  for (cover.networks = 0; !left.empty(); ++cover.networks) {
    const auto roots =
        left.begin() + static_cast<std::ptrdiff_t>(left[0] < gateways ? gateways : 1);
    std::vector<std::uint32_t> queue(left.begin(), roots);
    left.erase(left.begin(), roots);
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const std::uint32_t from = queue[at];
      std::erase_if(left, [&](std::uint32_t to) {
        if (!(task.apart(cover.centers[from], cover.centers[to]) <= reach)) return false;
        cover.links.push_back({from, to});
        if (hops[from] != no_gateway) hops[to] = hops[from] + 1;
        queue.push_back(to);
        return true;
      });
    }
  }
  if (!task.siting.gateways.empty()) cover.hops = std::move(hops);
}

// Leaves the sites in use and then the new centers in `centers`.
std::vector<oracle::Fault> judge_sited(const Task& task, std::optional<std::size_t> k,
                                       Reply& reply) {
  using oracle::Promise;
  Cover cover{.radius = reply.radius, .link_ratio = task.link_ratio, .siting = task.siting};
  const std::vector<Point> sites = task.sites();
  std::size_t gateways = 0;
  for (std::uint32_t i = 0; i < sites.size(); ++i) {
    if (std::find(reply.unused.begin(), reply.unused.end(), i) != reply.unused.end()) {
      cover.unused.push_back(i);
    } else {
      cover.centers.push_back(sites[i]);
      gateways += i < task.siting.gateways.size() ? 1 : 0;
    }
  }
  cover.existing = cover.centers.size();
  for (Point center : reply.centers) {
    if (task.sides) {
      const Point middle = oracle::ground::chart_of(generators::vertices(task.region)).middle;
      if (!(oracle::ground::apart(middle, center) <= oracle::ground::horizon)) {
        reply.centers.clear();
        return {{Promise::inside,
                 fmt::format("the center at ({}, {}) is over 7,000 km away", center.x, center.y)}};
      }
      if (std::abs(center.x) > 180 && !oracle::sited::Terrain(task).is_listed(center))
        center.x -= std::copysign(360, center.x);
    }
    cover.centers.push_back(center);
  }
  reply.centers = cover.centers;
  if (cover.centers.empty()) return {{Promise::count, "there are no centers"}};

  const double length = task.link_ratio * cover.radius;
  const double slack = task.slack(cover.radius);
  const double reach = length + (task.sides ? std::min(1e-6 + 1e-9 * length, slack) : slack);
  add_links(task, gateways, reach, cover);
  std::vector<oracle::Fault> faults = oracle::sited::judge(task, k, cover);
  std::erase_if(faults, [](const oracle::Fault& fault) { return fault.promise == Promise::bound; });
  for (oracle::Fault& fault : faults) {
    if (fault.promise != Promise::connectivity || cover.networks <= task.networks()) continue;
    const auto apart = [&](Point a, Point b) { return task.apart(a, b); };
    fault = oracle::why_apart({cover.centers, cover.radius, task.link_ratio},
                              oracle::shortest_links(cover.centers, gateways, apart), reach,
                              task.networks());
  }
  return faults;
}

// What is asked of an answer for fewest disks, beyond the promises of any layout.
void judge_fewest(const Case& input, std::size_t count, double slack, std::optional<double> bound,
                  double min_disks, Outcome& outcome) {
  const double asked = *input.radius;
  const bool reached = outcome.radius <= asked + slack;
  const std::size_t enough = reached && outcome.faults.empty() ? std::min(count, input.k) : input.k;
  if (!reached) {
    outcome.faults.push_back(
        {"radius", fmt::format("the radius is {}, and {} was asked for", outcome.radius, asked)});
  }
  if (min_disks > static_cast<double>(enough)) {
    outcome.faults.push_back(
        {"count", fmt::format("min_disks is {}, but {} disks do", min_disks, enough)});
  }
  if (!bound || count < 2) return;
  const double least = oracle::lower_bound(input.region, count - 1, input.link_ratio);
  if (*bound * least >= asked - slack) return;
  outcome.faults.push_back(
      {"bound", fmt::format("there are {} disks of radius {}, which is more than {} times the "
                            "lower bound {} for one fewer",
                            count, asked, *bound, least)});
}

}  // namespace

Outcome judge_reply(const Case& input, Reply reply, std::optional<double> asked_bound) {
  constexpr std::size_t first = 3;
  static_assert(outside_properties[first].name == output.name);
  Outcome outcome{.checked = {first}};
  if (const std::optional<std::string> why = malformed(input, reply)) {
    outcome.faults.push_back({std::string(output.name), *why});
    return outcome;
  }
  const std::optional<double> bound = bound_for(asked_bound, input);
  for (std::size_t i = first + 1; i < std::size(outside_properties); ++i) {
    const std::string_view name = outside_properties[i].name;
    if ((name != "bound" || bound) && (name != "radius" || input.radius))
      outcome.checked.push_back(i);
  }
  outcome.radius = reply.radius;
  // Any number of centers may come back, and judging a flood of them could take hours.
  const std::size_t count = reply.centers.size();
  if (count > (input.radius ? 100 : 2) * input.k + 100) {
    outcome.faults.push_back(
        {"count", fmt::format("there are {} centers, {} {}", count,
                              input.radius ? "far more than" : "not", input.k)});
    return outcome;
  }
  std::vector<oracle::Fault> faults;
  double slack = 0;
  if (input.is_plain()) {
    faults = oracle::judge(input.region, input.radius ? std::max<std::size_t>(count, 1) : input.k,
                           {reply.centers, reply.radius, input.link_ratio},
                           input.radius ? std::nullopt : bound);
    slack = oracle::slack(input.region, input.radius.value_or(0));
  } else {
    const Task task = quick_trial(input).task;
    faults = judge_sited(task, input.radius ? std::nullopt : std::optional(input.k), reply);
    slack = task.slack(input.radius.value_or(0));
  }
  outcome.centers = std::move(reply.centers);
  for (const oracle::Fault& fault : faults) {
    // The list of groups would make two such faults differ.
    outcome.faults.push_back(
        {std::string(fault.promise == oracle::Promise::finite ? output.name : name(fault.promise)),
         fault.message, fault.place, fault.message.starts_with("links of") ? "groups" : ""});
  }
  if (input.radius) {
    judge_fewest(input, count, slack, bound, reply.min_disks, outcome);
  } else if (input.is_plain() && input.link_ratio == 1 && oracle::is_convex(input.region)) {
    outcome.ratio = outcome.radius / oracle::lower_bound(input.region, input.k);
  }
  return outcome;
}

}  // namespace cdcp::props
