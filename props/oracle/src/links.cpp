// Explains why a layout is not connected.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "cdcp_oracle/oracle.hpp"
#include "text.hpp"

namespace cdcp::oracle {
namespace {

using Members = std::vector<std::size_t>;

// Largest first.
std::vector<Members> groups_within(std::size_t count, std::span<const Edge> tree, double reach) {
  Members leader(count);
  std::iota(leader.begin(), leader.end(), 0);
  const auto leader_of = [&](std::size_t i) {
    while (leader[i] != i) i = leader[i] = leader[leader[i]];
    return i;
  };
  // The longest is known to be too long, even if it rounds to the reach.
  for (const Edge& edge : tree.first(tree.size() - 1)) {
    if (edge.length > reach) break;
    const std::size_t from = leader_of(edge.link.from);
    leader[from] = leader_of(edge.link.to);
  }
  std::map<std::size_t, Members> by_leader;
  for (std::size_t i = 0; i < count; ++i) by_leader[leader_of(i)].push_back(i);
  std::vector<Members> all;
  for (auto& entry : by_leader) all.push_back(std::move(entry.second));
  std::sort(all.begin(), all.end(), [](const Members& a, const Members& b) {
    return a.size() != b.size() ? a.size() > b.size() : a < b;
  });
  return all;
}

std::string listed_groups(const std::vector<Members>& all) {
  constexpr std::size_t shown = 5;
  std::string words;
  for (std::size_t g = 0; g < std::min(all.size(), shown); ++g) {
    for (std::size_t i = 0; i < std::min(all[g].size(), shown); ++i)
      words += text(i == 0 ? " {" : ", ", all[g][i]);
    words += all[g].size() > shown ? text(" and ", all[g].size() - shown, " more}") : "}";
  }
  return all.size() > shown ? words + " ..." : words;
}

}  // namespace

std::vector<Edge> shortest_links(std::span<const Point> centers, std::size_t wired,
                                 const std::function<double(Point, Point)>& apart) {
  // By Prim's method. Each center that is left has its shortest link to the tree.
  std::vector<Edge> left;
  for (std::uint32_t i = 1; i < centers.size(); ++i)
    left.push_back({{0, i}, i < wired ? 0 : HUGE_VAL});
  std::vector<Edge> tree;
  const auto shorter = [](const Edge& a, const Edge& b) { return a.length < b.length; };
  for (std::uint32_t added = 0; !left.empty(); added = tree.back().link.to) {
    for (Edge& edge : left) {
      const Point a = centers[added];
      const Point b = centers[edge.link.to];
      const double length = apart ? apart(a, b) : std::hypot(a.x - b.x, a.y - b.y);
      if (length < edge.length) edge = {{added, edge.link.to}, length};
    }
    const auto next = std::min_element(left.begin(), left.end(), shorter);
    tree.push_back(*next);
    left.erase(next);
  }
  std::stable_sort(tree.begin(), tree.end(), shorter);
  return tree;
}

Fault why_apart(const Layout& layout, std::span<const Edge> tree, double reach,
                std::size_t networks) {
  const std::vector<Members> all = groups_within(layout.centers.size(), tree, reach);
  const Edge& needed = tree[tree.size() - networks];
  return {
      Promise::connectivity,
      text("links of at most ", layout.link_ratio * layout.radius, " leave ", all.size(),
           " groups of centers:", listed_groups(all), "; ",
           networks == 1 ? "one network needs" : text(networks, " networks need"), " a link of ",
           needed.length, ", from center ", needed.link.from, " to center ", needed.link.to),
      layout.centers[needed.link.to]};
}

}  // namespace cdcp::oracle
