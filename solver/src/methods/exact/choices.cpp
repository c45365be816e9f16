#include "methods/exact/choices.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "certify/site_choice.hpp"
#include "certify/weighing.hpp"
#include "methods/exact/tuning.hpp"
#include "methods/swaps/sampler.hpp"

namespace cdcp::detail {
namespace {

// A Problem gives up on true lengths to a stray site, and a verdict does not.
Problem with_all_true_lengths(Problem problem) {
  Metric& metric = problem.metric;
  if (metric.surface != nullptr) metric.stretch = metric.surface->scale_within(metric.traced.reach);
  return problem;
}

// Whether `all` holds each of `some` but `spared`. Both are ascending.
bool holds_each(const Choices::Nodes& all, const Choices::Nodes& some,
                Choices::Node spared = no_gateway) {
  auto at = all.begin();
  return some.size() <= all.size() + 1 &&
         std::all_of(some.begin(), some.end(), [&](Choices::Node node) {
           while (at != all.end() && *at < node) ++at;
           return node == spared || (at != all.end() && *at == node);
         });
}

}  // namespace

std::vector<Point> allowed_points(const Problem& problem) {
  std::vector<Point> points;
  for (const SideTree::Side& side : problem.ground.edges()) points.push_back(side.from);
  return one_per_cell(points, 0);
}

Choices::Choices(const Problem& problem, double radius, bool is_partial,
                 std::span<const Point> gaps, Run& run)
    : problem_(with_all_true_lengths(problem)),
      radius_(radius),
      is_partial_(is_partial),
      places_(after_fixed(problem, allowed_points(problem))),
      near_(places_, radius * problem_.metric.stretch),
      is_dropped_(size()),
      links_matter_(problem.rule.networks < std::min(places_.size(), problem.disk_count())),
      links_(size()) {
  if (links_matter_) find_links();
  if (links_matter_ && problem.rule.rooted) drop_far_nodes();
  find_patches(gaps);
  // One site can stand in for another only where no two are needed for the same job.
  const bool may_stand_in = lists_all_ && problem.demand.need == 1 && !problem.rule.survive;
  for (int round = 0; round < exact_tuning::reduction_rounds; ++round) {
    merge_patches();
    if (!is_partial) drop_implied_patches(run);
    if (!may_stand_in || !drop_dominated_nodes(run)) break;
  }
}

void Choices::find_links() {
  for (Node a = 0; a < size(); ++a) {
    for (Node b = a + 1; b < size(); ++b) {
      if (b >= problem_.rule.gateways &&
          !problem_.metric.within(places_[a], places_[b], problem_.link_ratio * radius_))
        continue;
      links_[a].push_back(b);
      links_[b].push_back(a);
    }
  }
}

Choices::Nodes Choices::gateways() const {
  Nodes nodes(problem_.rule.gateways);
  std::iota(nodes.begin(), nodes.end(), 0U);
  return nodes;
}

std::vector<std::uint32_t> Choices::hops_from(Nodes from) const {
  std::vector<std::uint32_t> hops(size(), no_gateway);
  for (const Node node : from) hops[node] = 0;
  for (std::size_t at = 0; at < from.size(); ++at) {
    for (const Node other : links_[from[at]]) {
      if (hops[other] != no_gateway) continue;
      hops[other] = hops[from[at]] + 1;
      from.push_back(other);
    }
  }
  return hops;
}

// Those that too many links, or too many new sites, would lead to.
void Choices::drop_far_nodes() {
  std::vector<std::uint32_t> cost(size(), no_gateway);
  cost[0] = 0;
  for (std::deque<Node> open = {0}; !open.empty();) {
    const Node node = open.front();
    open.pop_front();
    for (const Node other : links_[node]) {
      if (cost[other] != no_gateway) continue;
      cost[other] = cost[node] + (is_new(other) ? 1 : 0);
      open.insert(is_new(other) ? open.end() : open.begin(), other);
    }
  }
  const std::vector<std::uint32_t> hops = hops_from(gateways());
  for (Node node = 0; node < size(); ++node)
    is_dropped_[node] = cost[node] > problem_.k || hops[node] > problem_.rule.max_hops;
  forget_dropped();
}

Choices::Nodes Choices::coverers(Point place) const {
  Nodes nodes;
  near_.for_each_near(place, [&](Node node) {
    if (!is_dropped_[node] && problem_.metric.within(place, places_[node], radius_))
      nodes.push_back(node);
  });
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

void Choices::find_patches(std::span<const Point> gaps) {
  const Shape& shape = problem_.shape;
  const Weighing weighing(problem_);
  const bool of_points = shape.kind() == Region::Kind::points;
  // So few sites cover nothing at a much smaller radius.
  const std::vector<Point> places =
      of_points ? weighing.points
                : Sampler(problem_, 1).witnesses(std::max(radius_, shape.size() / 100));
  const std::size_t stride = is_partial_ ? 1 : (places.size() - 1) / max_listed_points + 1;
  lists_all_ = of_points && stride == 1;
  for (std::size_t i = 0; i < places.size(); i += stride)
    patches_.push_back({coverers(places[i]), is_partial_ ? weighing.point_weights[i] : 0});
  for (const Point gap : gaps) add_patch(coverers(gap));
  std::erase_if(patches_, [&](const Patch& patch) {
    return is_partial_ && (patch.weight == 0 || patch.coverers.size() < problem_.demand.need);
  });
}

// It leaves those with the fewest coverers first.
void Choices::merge_patches() {
  std::stable_sort(patches_.begin(), patches_.end(), [](const Patch& a, const Patch& b) {
    return a.coverers.size() != b.coverers.size() ? a.coverers.size() < b.coverers.size()
                                                  : a.coverers < b.coverers;
  });
  std::vector<Patch> merged;
  for (Patch& patch : patches_) {
    if (!merged.empty() && merged.back().coverers == patch.coverers) {
      merged.back().weight += patch.weight;
    } else {
      merged.push_back(std::move(patch));
    }
  }
  patches_ = std::move(merged);
}

// Those that are covered whenever another is.
void Choices::drop_implied_patches(Run& run) {
  std::vector<Patch> kept;
  Lists starting_at(size());
  for (Patch& patch : patches_) {
    const auto implies = [&](std::uint32_t i) {
      return holds_each(patch.coverers, kept[i].coverers);
    };
    if (!run.must_stop() && std::any_of(patch.coverers.begin(), patch.coverers.end(), [&](Node n) {
          return std::any_of(starting_at[n].begin(), starting_at[n].end(), implies);
        }))
      continue;
    if (!patch.coverers.empty())
      starting_at[patch.coverers[0]].push_back(static_cast<std::uint32_t>(kept.size()));
    kept.push_back(std::move(patch));
  }
  patches_ = std::move(kept);
}

// The allowed points for which another covers all that they cover, and links to all that they do.
bool Choices::drop_dominated_nodes(Run& run) {
  Lists covers(size());
  for (std::uint32_t i = 0; i < patches_.size(); ++i) {
    for (const Node node : patches_[i].coverers) covers[node].push_back(i);
  }
  const auto first = static_cast<Node>(problem_.fixed.size());
  bool dropped = false;
  for (Node node = first; node < size() && !run.must_stop(); ++node) {
    for (Node other = first; other < size() && !is_dropped_[node]; ++other) {
      if (other != node && !is_dropped_[other] && holds_each(covers[other], covers[node]) &&
          holds_each(links_[other], links_[node], other))
        dropped = is_dropped_[node] = true;
    }
  }
  forget_dropped();
  return dropped;
}

void Choices::forget_dropped() {
  const auto is_gone = [&](Node node) -> bool { return is_dropped_[node]; };
  for (Node node = 0; node < size(); ++node) {
    if (is_gone(node)) links_[node].clear();
    std::erase_if(links_[node], is_gone);
  }
  for (Patch& patch : patches_) std::erase_if(patch.coverers, is_gone);
}

Placement Choices::layout_of(const std::vector<bool>& chosen) const {
  Placement layout = {radius_};
  for (Node node = 0; node < size(); ++node) {
    if (is_new(node) && chosen[node]) layout.centers.push_back(places_[node]);
    if (!is_new(node) && !chosen[node]) layout.unused.push_back(node);
  }
  return layout;
}

}  // namespace cdcp::detail
