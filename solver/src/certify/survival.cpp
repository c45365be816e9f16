#include "certify/survival.hpp"

#include <algorithm>

#include "certify/blocks.hpp"
#include "geometry/delaunay.hpp"
#include "geometry/spanning_tree.hpp"

namespace cdcp::detail {

std::vector<MeasuredLink> sparse_links(std::span<const Point> centers, std::size_t gateways,
                                       const Metric& metric) {
  const Delaunay mesh(centers);
  std::vector<Link> links;
  const auto add = [&](std::uint32_t a, std::uint32_t b) {
    links.push_back({std::min(a, b), std::max(a, b)});
  };
  std::vector<std::uint32_t> around;
  for (Delaunay::Site site = 0, first = 0; site < mesh.site_count(); ++site) {
    if (!mesh.is_repeat(site)) first = site;
    const std::uint32_t own = mesh.index(site);
    // Centers at one place make a ring, and two of them have its links.
    if (site > first) add(own, mesh.index(first));
    if (site > first) add(own, mesh.index(site - 1));
    if (site > first + 1) continue;
    around.clear();
    mesh.for_each_neighbor(first, [&](Delaunay::Site other) {
      around.push_back(mesh.index(other));
      add(own, around.back());
      if (other + 1 < mesh.site_count() && mesh.is_repeat(other + 1))
        add(own, mesh.index(other + 1));
    });
    if (site > first) continue;
    if (around.size() <= 12) {
      for (std::size_t i = 0; i < around.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) add(around[i], around[j]);
      }
      continue;
    }
    std::vector<Point> places;
    for (const std::uint32_t other : around) places.push_back(centers[other]);
    for (const Link link : minimum_spanning_tree(Delaunay(places)))
      add(around[link.from], around[link.to]);
  }
  const auto ends = [](Link link) { return std::uint64_t{link.from} << 32U | link.to; };
  std::sort(links.begin(), links.end(), [&](Link a, Link b) { return ends(a) < ends(b); });
  links.erase(std::unique(links.begin(), links.end()), links.end());
  std::vector<MeasuredLink> measured;
  for (const Link wire : wires_of(gateways)) measured.push_back({0, wire});
  for (const Link link : links) {
    if (link.to >= gateways)
      measured.push_back({metric.length(centers[link.from], centers[link.to]), link});
  }
  std::stable_sort(
      measured.begin(), measured.end(),
      [](const MeasuredLink& a, const MeasuredLink& b) { return a.length < b.length; });
  return measured;
}

Loops::Loops(std::size_t size, std::span<const Link> forest)
    : blocks_(size), depth_(size), top_(size, no_gateway) {
  // Peels the leaves off. A leaf's one remaining neighbour is the exclusive or of all that remain.
  std::vector<std::uint32_t> degree(size);
  std::vector<std::uint32_t> other(size);
  for (const Link link : forest) {
    for (const std::uint32_t end : {link.from, link.to}) {
      ++degree[end];
      other[end] ^= link.from ^ link.to ^ end;
    }
  }
  for (std::uint32_t start = 0; start < size; ++start) {
    for (std::uint32_t leaf = start; degree[leaf] == 1; leaf = top_[leaf]) {
      degree[leaf] = 0;
      --degree[top_[leaf] = other[leaf]];
      other[top_[leaf]] ^= leaf;
      passed_.push_back(leaf);
    }
  }
  for (auto node = passed_.rbegin(); node != passed_.rend(); ++node)
    depth_[*node] = depth_[top_[*node]] + 1;
}

std::size_t Loops::gain(Link link) {
  passed_.clear();
  for (auto [a, b] = link; a != b; a = top_[passed_.back()]) {
    if (depth_[a] < depth_[b]) std::swap(a, b);
    passed_.push_back(blocks_.find(a));
  }
  std::sort(passed_.begin(), passed_.end());
  passed_.erase(std::unique(passed_.begin(), passed_.end()), passed_.end());
  return passed_.size() - 1;
}

std::size_t Loops::add(Link link) {
  const std::size_t merged = gain(link);
  for (const std::uint32_t block : passed_) {
    if (depth_[top_[block]] < depth_[top_[passed_[0]]]) top_[passed_[0]] = top_[block];
    blocks_.unite(passed_[0], block);
  }
  return merged;
}

// No network has a cut site just when there are as many blocks as networks that have a link.
Survival least_survival(std::size_t size, std::span<const MeasuredLink> links,
                        std::size_t networks) {
  if (size <= networks) return {0};
  DisjointSets joined(size);
  std::vector<Link> forest;
  for (const MeasuredLink& one : links) {
    if (joined.unite(one.link.from, one.link.to)) forest.push_back(one.link);
  }
  Loops loops(size, forest);
  joined.reset(size);
  Survival found = {0};
  std::vector<bool> is_linked(size);
  std::size_t alone = size;
  std::size_t blocks = 0;
  for (const auto& [length, link] : links) {
    found.longest = std::max(found.longest, length);
    if (joined.unite(link.from, link.to)) {
      ++blocks;
      alone -= (is_linked[link.from] ? 0 : 1) + (is_linked[link.to] ? 0 : 1);
      is_linked[link.from] = is_linked[link.to] = true;
      found.forest.push_back(link);
    } else if (const std::size_t merged = loops.add(link); merged > 0) {
      blocks -= merged;
      found.spare.push_back(link);
    }
    if (joined.count() <= networks && blocks + alone == joined.count()) return found;
  }
  found.longest = infinity;
  return found;
}

}  // namespace cdcp::detail
