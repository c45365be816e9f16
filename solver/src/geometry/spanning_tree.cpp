#include "geometry/spanning_tree.hpp"

#include <map>

#include "geometry/disjoint_sets.hpp"
#include "geometry/frame.hpp"
#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

using HalfEdge = Delaunay::HalfEdge;
using Site = Delaunay::Site;

// Borůvka's method: each round joins every group to its nearest, which at least halves their
// number. Ties go to the lower half-edge, so no round closes a loop.
class Groups {
 public:
  explicit Groups(const Delaunay& mesh)
      : mesh_(mesh),
        group_(large_vector(mesh.site_count(), 0U)),
        links_(large_vector<Link>(mesh.site_count())) {
    std::uint32_t count = 0;
    for (Site s = 0; s < mesh.site_count(); ++s) {
      if (mesh.is_repeat(s)) links_.push_back({mesh.index(s - 1), mesh.index(s)});
      group_[s] = mesh.is_repeat(s) ? count - 1 : count++;
    }
    exits_ = large_vector(count, Exit{});
  }

  [[nodiscard]] std::size_t count() const { return exits_.size(); }
  [[nodiscard]] std::vector<Link> links() && { return std::move(links_); }

  // False if the edge lies within a group, and is of no more use.
  bool offer(HalfEdge a) {
    const Site from = mesh_.origin(a);
    const Site to = mesh_.target(a);
    if (group_[from] == group_[to]) return false;
    const double length2 = norm2(mesh_.point(from) - mesh_.point(to));
    for (Exit* exit : {&exits_[group_[from]], &exits_[group_[to]]}) {
      exit->half_edge = length2 < exit->length2 ? a : exit->half_edge;
      exit->length2 = std::min(exit->length2, length2);
    }
    return true;
  }

  void join() {
    DisjointSets sets(count());
    for (const Exit& exit : exits_) {
      const Site from = mesh_.origin(exit.half_edge);
      const Site to = mesh_.target(exit.half_edge);
      if (sets.unite(group_[from], group_[to]))
        links_.push_back({mesh_.index(from), mesh_.index(to)});
    }
    std::vector<std::uint32_t> renamed = large_vector(count(), 0U);
    std::uint32_t fresh = 0;
    for (std::uint32_t g = 0; g < count(); ++g) {
      const std::uint32_t first = sets.find(g);
      renamed[g] = first == g ? fresh++ : renamed[first];
    }
    for (std::uint32_t& g : group_) g = renamed[g];
    exits_.assign(fresh, {});
  }

 private:
  struct Exit {
    double length2 = infinity;
    HalfEdge half_edge = Delaunay::none;
  };

  const Delaunay& mesh_;
  std::vector<std::uint32_t> group_;
  std::vector<Exit> exits_;  // the shortest edge out of each group
  std::vector<Link> links_;
};

}  // namespace

std::vector<Link> minimum_spanning_tree(const Delaunay& mesh) {
  Groups groups(mesh);
  std::vector<HalfEdge> edges = large_vector<HalfEdge>(mesh.half_edge_count() / 2);
  for (HalfEdge a = 0; a < mesh.half_edge_count(); a += 2) {
    if (mesh.origin(a) != Delaunay::none) edges.push_back(a);
  }
  while (groups.count() > 1) {
    std::size_t kept = 0;
    for (const HalfEdge a : edges) {
      edges[kept] = a;
      kept += groups.offer(a) ? 1 : 0;
    }
    edges.resize(kept);
    groups.join();
  }
  return std::move(groups).links();
}

std::vector<Link> minimum_spanning_tree_at_any_scale(std::span<const Point> points,
                                                     unsigned threads) {
  const Box box = box_of(points);
  const Frame frame(box);
  Ring local;
  for (const Point p : points) local.push_back(frame.to_local(p));
  std::vector<Link> links = minimum_spanning_tree(Delaunay(local, threads));
  if (box.min == box.max) return links;
  // Links this short are blurred by snap(), so each knot of them is done again in its own frame.
  constexpr double blurred = 0x1p-55;
  DisjointSets knots(points.size());
  std::erase_if(links, [&](Link link) {
    const Point apart = local[link.from] - local[link.to];
    return norm(apart) < blurred * frame.to_local(extent(box)) && knots.unite(link.from, link.to);
  });
  std::map<std::uint32_t, std::vector<std::uint32_t>> members;
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    if (knots.find(i) != i) members[knots.find(i)].push_back(i);
  }
  for (auto& [first, indices] : members) {
    indices.push_back(first);
    Ring knot;
    for (const std::uint32_t i : indices) knot.push_back(points[i]);
    for (const Link link : minimum_spanning_tree_at_any_scale(knot, threads)) {
      links.push_back({indices[link.from], indices[link.to]});
    }
  }
  return links;
}

}  // namespace cdcp::detail
