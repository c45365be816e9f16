#include "methods/swaps/discrete.hpp"

#include <algorithm>

#include "certify/site_choice.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {

// Returns the longest link that it took.
double Discrete::find_links(std::span<const Point> sites, DisjointSets& joined) const {
  joined = wired_sets(sites.size(), problem_.rule.gateways);
  double longest2 = 0;
  if (sites.empty()) return 0;
  for (const Link link : candidate_links(Delaunay(sites, problem_.threads), problem_.metric)) {
    if (problem_.metric.within(sites[link.from], sites[link.to], link_) &&
        joined.unite(link.from, link.to))
      longest2 = std::max(longest2, norm2(sites[link.from] - sites[link.to]));
  }
  return std::sqrt(longest2);
}

Discrete::Discrete(const Problem& problem, double radius, std::span<const Point> candidates)
    : problem_(problem),
      radius_(radius),
      link_(problem.link_ratio * radius),
      sites_(after_fixed(problem, candidates)),
      cover_(sites_, radius * problem.metric.stretch),
      group_(fixed()) {
  const Box box = box_of(sites_);
  groups_ = fixed() > 0 ? 1 : 0;
  if (networks() >= std::min(sites_.size(), problem.disk_count()) ||
      norm(box.max - box.min) <= link_)
    return;
  DisjointSets all;
  const double needed = find_links(sites_, all);
  // With very long links, each chosen site would be linked to most others.
  const double spread =
      static_cast<double>(std::min(candidates.size(), 2 * problem.shape.vertex_count()) + 1) +
      problem.shape.area() / square(radius);
  link_ =
      std::min(link_, std::max(radius * std::sqrt(swap_tuning::max_links / spread), 2 * needed));
  DisjointSets existing;
  find_links(problem.fixed, existing);
  groups_ = 0;
  for (std::uint32_t i = 0; i < fixed(); ++i)
    group_[i] = existing.find(i) == i ? groups_++ : group_[existing.find(i)];
  component_.resize(size());
  for (std::uint32_t i = 0; i < sites_.size(); ++i) component_[node_of(i)] = node_of(all.find(i));
  links_.emplace(candidates, link_ * problem.metric.stretch);
  attached_.resize(size());
  const PointGrid near(problem.fixed, link_ * problem.metric.stretch);
  for (Node node = groups_; groups_ > 0 && node < size(); ++node) {
    near.for_each_near(place(node), [&](std::uint32_t site) {
      std::vector<Node>& others = attached_[group_[site]];
      if ((!others.empty() && others.back() == node) ||
          !problem.metric.within(place(node), sites_[site], link_))
        return;
      others.push_back(node);
      attached_[node].push_back(group_[site]);
    });
  }
}

std::vector<Discrete::Node> Discrete::coverers(Point witness) const {
  std::vector<Node> nodes;
  cover_.for_each_near(witness, [&](std::uint32_t site) {
    if ((nodes.empty() || nodes.back() != node_of(site)) &&
        problem_.metric.within(witness, sites_[site], radius_))
      nodes.push_back(node_of(site));
  });
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

std::optional<Discrete::Node> Discrete::candidate_at(Point place) const {
  std::optional<Node> found;
  cover_.for_each_near(place, [&](std::uint32_t site) {
    if (site >= fixed() && sites_[site] == place) found = node_of(site);
  });
  return found;
}

bool Discrete::are_linked(Node candidate, Node other) const {
  const std::vector<Node>& groups = attached_[candidate];
  return is_new(other) ? problem_.metric.within(place(candidate), place(other), link_)
                       : std::find(groups.begin(), groups.end(), other) != groups.end();
}

Placement Discrete::layout_of(std::span<const Node> chosen) const {
  Placement layout = {radius_};
  std::vector<bool> is_used(groups_);
  for (const Node node : chosen) {
    if (is_new(node)) layout.centers.push_back(place(node));
    if (!is_new(node)) is_used[node] = true;
  }
  for (std::uint32_t site = 0; site < fixed(); ++site) {
    if (!is_used[group_[site]]) layout.unused.push_back(site);
  }
  return layout;
}

}  // namespace cdcp::detail
