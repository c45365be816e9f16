#include "methods/loops/relays.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "certify/blocks.hpp"
#include "certify/survival.hpp"
#include "geometry/tolerance.hpp"
#include "methods/loops/skeleton.hpp"
#include "methods/loops/tuning.hpp"

namespace cdcp::detail {
namespace {

class Joiner {
 public:
  // The gateways are the first of `all`.
  Joiner(const Problem& problem, double radius, std::vector<Point>& all)
      : problem_(problem),
        reach_(problem.link_ratio * radius * (1 + relative_slack / 10)),
        farthest_(loop_tuning::longest_relayed * radius),
        all_(all),
        projector_(problem) {}

  std::vector<Link> join() && {
    const std::vector<MeasuredLink> sparse = sparse_links(all_, problem_.rule.gateways, {});
    const auto too_long =
        std::partition_point(sparse.begin(), sparse.end(),
                             [&](const MeasuredLink& one) { return one.length <= reach_; });
    const std::span<const MeasuredLink> free(sparse.begin(), too_long);
    const std::vector<Link> ways = by_price({too_long, sparse.end()});
    DisjointSets joined(all_.size());
    for (const MeasuredLink& one : free) {
      if (joined.unite(one.link.from, one.link.to)) links_.push_back(one.link);
    }
    std::vector<Link> relayed;
    const auto is_wanted = [&](Link link) {
      return joined.count() > problem_.rule.networks &&
             joined.find(link.from) != joined.find(link.to);
    };
    for (const Link link : ways) {
      if (is_wanted(link) && find_stops(link) && joined.unite(link.from, link.to))
        relayed.push_back(link);
    }
    for (const MeasuredLink& one : sparse) {
      if (is_wanted(one.link) && joined.unite(one.link.from, one.link.to))
        relayed.push_back(one.link);
    }
    links_.insert(links_.end(), relayed.begin(), relayed.end());
    if (problem_.rule.survive) close_loops(free, ways, joined, relayed.size());
    lay_relays();
    if (problem_.rule.survive) double_cut_sites();
    return std::move(links_);
  }

 private:
  [[nodiscard]] double length(Link link) const { return norm(all_[link.from] - all_[link.to]); }

  // The fewest relays first, and of those the nearest to the outline, where rows end.
  [[nodiscard]] std::vector<Link> by_price(std::span<const MeasuredLink> links) const {
    std::vector<double> inland;
    for (const Point p : all_)
      inland.push_back(std::sqrt(problem_.shape.sides().nearest_side(p).distance2));
    std::vector<std::tuple<double, double, std::size_t>> order;
    for (std::size_t i = 0; i < links.size() && links[i].length <= farthest_; ++i) {
      const Link link = links[i].link;
      order.emplace_back(std::ceil(links[i].length / reach_),
                         inland[link.from] + inland[link.to] + links[i].length, i);
    }
    std::sort(order.begin(), order.end());
    std::vector<Link> ways;
    for (const auto& entry : order) ways.push_back(links[std::get<2>(entry)].link);
    return ways;
  }

  // Relays in the region that make every hop short enough. Round a bend it may take one more.
  bool find_stops(Link link) {
    const double fewest = std::ceil(length(link) / reach_);
    for (const double pieces : {fewest, fewest + 1}) {
      stops_.clear();
      Point last = all_[link.from];
      for (int i = 1; i < pieces && length(link) <= farthest_; ++i) {
        const Point p =
            snap(projector_.nearest(between(all_[link.from], all_[link.to], i / pieces)));
        if (norm(p - last) > reach_) break;
        stops_.push_back(last = p);
      }
      if (norm(all_[link.to] - last) <= reach_) return true;
    }
    stops_.clear();
    return false;
  }

  // The last `relayed` links of the forest are too long.
  void close_loops(std::span<const MeasuredLink> free, std::vector<Link> ways, DisjointSets& joined,
                   std::size_t relayed) {
    Loops loops(all_.size(), links_);
    std::vector<Link> priced(links_.end() - static_cast<std::ptrdiff_t>(relayed), links_.end());
    links_.resize(links_.size() - relayed);
    for (const MeasuredLink& one : free) {
      if (loops.add(one.link) > 0) links_.push_back(one.link);
    }
    // One link that closes a long loop saves a relay beside each center on it.
    for (const std::size_t least : loop_tuning::least_gains) {
      std::erase_if(ways, [&](Link link) {
        const std::size_t gain =
            joined.find(link.from) == joined.find(link.to) ? loops.gain(link) : 0;
        if (gain < least) return gain == 0;
        if (find_stops(link)) {
          loops.add(link);
          priced.push_back(link);
        }
        return true;
      });
    }
    const std::size_t first_priced = links_.size();
    links_.insert(links_.end(), priced.begin(), priced.end());
    drop_redundant(all_.size(), links_, first_priced);
  }

  void lay_relays() {
    for (std::size_t i = 0, count = links_.size(); i < count; ++i) {
      const Link link = links_[i];
      if (link.to < problem_.rule.gateways || length(link) <= reach_ || !find_stops(link)) continue;
      for (const Point p : stops_) {
        const auto fresh = static_cast<std::uint32_t>(all_.size());
        all_.push_back(p);
        links_.push_back({std::exchange(links_[i].from, fresh), fresh});
      }
    }
  }

  // A second center at the same place has all the links of the first.
  void double_cut_sites() {
    std::vector<std::uint32_t> nodes(all_.size());
    std::iota(nodes.begin(), nodes.end(), 0U);
    Blocks blocks(nodes.size());
    blocks.find(lists_of(nodes.size(), links_), nodes, std::vector<char>(nodes.size(), 1));
    for (const std::uint32_t node : nodes) {
      if (blocks.pieces_without(node) > 1) all_.push_back(snap(projector_.nearest(all_[node])));
    }
  }

  const Problem& problem_;
  double reach_;
  double farthest_;
  std::vector<Point>& all_;
  Projector projector_;
  std::vector<Link> links_;
  std::vector<Point> stops_;
};

}  // namespace

std::vector<Link> join_by_relays(const Problem& problem, double radius,
                                 std::vector<Point>& centers) {
  if (problem.rule.networks == any_networks) return {};
  std::vector<Point> all;
  Locator locator(problem.shape);
  for (std::size_t i = 0; i < problem.fixed.size(); ++i) {
    if (i < problem.rule.gateways || locator.contains(problem.fixed[i]))
      all.push_back(problem.fixed[i]);
  }
  const auto fixed = static_cast<std::uint32_t>(all.size());
  for (const Point center : centers) all.push_back(snap(center));
  std::vector<Link> links;
  for (const Link link : Joiner(problem, radius, all).join()) {
    if (std::min(link.from, link.to) >= fixed)
      links.push_back({link.from - fixed, link.to - fixed});
  }
  centers.assign(all.begin() + fixed, all.end());
  return links;
}

void add_spares(const Problem& problem, std::span<const Link> links, std::vector<Point>& centers) {
  const std::size_t laid = centers.size();
  const std::size_t spare = problem.k - laid;
  Projector projector(problem);
  for (std::size_t i = 0; i < spare; ++i) {
    Point p = centers[i * laid / spare];
    if (!links.empty()) {
      const Link link = links[i * links.size() / spare];
      const Point mid = snap(between(centers[link.from], centers[link.to], 0.5));
      if (projector.contains(mid)) p = mid;
    }
    centers.push_back(p);
  }
}

}  // namespace cdcp::detail
