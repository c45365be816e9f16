#include "methods/search/survey.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "methods/loops/skeleton.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// The parts of the outline within `reach` of the points.
std::vector<Line> shores_near(const SideTree& tree, std::span<const Point> points, double reach) {
  struct Stretch {
    const SideTree::Side* side;
    double from;
    double to;
  };
  std::vector<Stretch> stretches;
  for (const Point p : points) {
    tree.query({p - Point{reach, reach}, p + Point{reach, reach}}, [&](const SideTree::Side& side) {
      if (distance2_to_segment(p, side.from, side.to) >= square(reach)) return;
      const Point step = side.to - side.from;
      const double length2 = std::max(norm2(step), 1e-100);
      const double mid = dot(p - side.from, step) / length2;
      const double aside2 = square(cross(step, p - side.from)) / length2;
      const double half = std::sqrt(std::max(square(reach) - aside2, 0.0) / length2);
      stretches.push_back({&side, std::max(mid - half, 0.0), std::min(mid + half, 1.0)});
    });
  }
  std::sort(stretches.begin(), stretches.end(), [](const Stretch& a, const Stretch& b) {
    return std::tie(a.side->ring, a.side->index, a.from, a.to) <
           std::tie(b.side->ring, b.side->index, b.from, b.to);
  });
  std::vector<Line> shores;
  Stretch last = {nullptr, 0, 0};
  for (Stretch stretch : stretches) {
    const SideTree::Side& side = *stretch.side;
    if (last.side == &side && stretch.from <= last.to) {
      stretch.to = std::max(stretch.to, last.to);
      shores.back().pop_back();
    } else if (last.to < 1 || stretch.from > 0 || last.side->to != side.from) {
      shores.push_back({between(side.from, side.to, stretch.from)});
    }
    shores.back().push_back(between(side.from, side.to, stretch.to));
    last = stretch;
  }
  return shores;
}

}  // namespace

Survey::Survey(const Terrain& terrain, const Stress& stress, double radius)
    : terrain_(terrain),
      mesh_(stress.mesh()),
      radius_(radius),
      links_matter_(stress.links_matter()),
      links_(stress.links()),
      nodes_(mesh_.center_count()),
      steps_(2 * nodes_.size()) {
  const auto first_fixed = static_cast<std::uint32_t>(nodes_.size() - terrain.fixed().size());
  for (std::size_t i = first_fixed; i < nodes_.size(); ++i) nodes_[i].role = Role::held;
  for (std::uint32_t i = 1; i < terrain.rule().gateways; ++i) {
    links_.push_back({first_fixed, first_fixed + i});
    if (must_survive() && i > 1) links_.push_back({first_fixed + i - 1, first_fixed + i});
  }
  first_linked_.resize(nodes_.size() + 1);
  for (const Link link : links_) {
    ++first_linked_[link.from];
    ++first_linked_[link.to];
  }
  std::partial_sum(first_linked_.begin(), first_linked_.end(), first_linked_.begin());
  linked_.resize(2 * links_.size());
  for (const Link link : links_) {
    linked_[--first_linked_[link.from]] = link.to;
    linked_[--first_linked_[link.to]] = link.from;
  }
  root_forest();
}

void Survey::root_forest() {
  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> pending;
  for (std::uint32_t root = 0; root < nodes_.size(); ++root) {
    if (nodes_[root].root == none) pending.push_back(root);
    while (!pending.empty()) {
      const std::uint32_t center = pending.back();
      pending.pop_back();
      Node& node = nodes_[center];
      node.root = root;
      node.enter = static_cast<std::uint32_t>(order.size());
      node.leave = node.enter + 1;
      order.push_back(center);
      for (const std::uint32_t other : linked_to(center)) {
        if (other == root || nodes_[other].parent != none) continue;
        nodes_[other].parent = center;
        pending.push_back(other);
      }
    }
  }
  for (std::size_t i = order.size(); i-- > 0;) {
    const Node& node = nodes_[order[i]];
    if (node.parent == none) continue;
    nodes_[node.parent].leave = std::max(nodes_[node.parent].leave, node.leave);
  }
}

bool Survey::is_regular(std::uint32_t center) const {
  int near = 0;
  int all = 0;
  mesh_.for_each_neighbor(center, [&](std::uint32_t other) {
    ++all;
    near += norm2(mesh_.point(other) - mesh_.point(center)) < square(window_step * radius_) ? 1 : 0;
  });
  return all == 6 && near == 6;
}

std::vector<Detour> Survey::find_detours(double link_ratio, double least, Random& random) {
  std::vector<std::pair<double, std::uint32_t>> wet;  // each link by its lower end
  for (std::uint32_t center = 0; center < nodes_.size(); ++center) {
    const Link link = {center, nodes_[center].parent};
    if (link.to == none || nodes_[center].role != Role::open) continue;
    const double excess = length(link) / link_ratio - radius_;
    if (excess > least && !is_dry(link)) wet.emplace_back(excess, center);
  }
  std::sort(wet.begin(), wet.end(), std::greater<>());
  wet.resize(std::min<std::size_t>(wet.size(), max_detours));
  std::vector<Detour> found;
  for (const auto& [excess, top] : wet) {
    Link best = {};
    double shortest = infinity;
    for (const MovingMesh::Triangle& triangle : mesh_.triangles()) {
      for (int i = 0; i < 3; ++i) {
        const Link link = {triangle.corner[i], triangle.corner[i == 2 ? 0 : i + 1]};
        if (!mesh_.is_center(std::max(link.from, link.to)) || !descends_from(link.from, top) ||
            descends_from(link.to, top) || length(link) > window_step * radius_ || !is_dry(link))
          continue;
        const double cost = length(link) * random.uniform(1, 2);
        if (cost >= shortest) continue;
        shortest = cost;
        best = link;
      }
    }
    steps_ += nodes_.size() / 4;
    const double pieces = std::max(2.0, std::round(length(best) / (link_ratio * radius_)));
    if (shortest == infinity || pieces > max_relays + 1) continue;
    Detour& detour = found.emplace_back(Detour{best.from, {}, excess});
    for (int i = 1; i < pieces; ++i) {
      detour.relays.push_back(between(mesh_.point(best.from), mesh_.point(best.to), i / pieces));
    }
  }
  return found;
}

// Dijkstra's method over short edges, so that a window follows a river and does not jump its bends.
std::vector<std::uint32_t> Survey::grow(std::uint32_t seed, std::size_t size) {
  using Entry = std::pair<double, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<std::uint32_t> taken;
  const std::uint32_t visit = visits_++;
  hemmed_in_ = false;
  for (queue.emplace(0, seed); !queue.empty() && taken.size() < size;) {
    const Entry entry = queue.top();
    queue.pop();
    Node& node = nodes_[entry.second];
    hemmed_in_ = hemmed_in_ || node.window != none;
    if (node.role != Role::open || std::exchange(node.visit, visit) == visit) continue;
    taken.push_back(entry.second);
    mesh_.for_each_neighbor(entry.second, [&](std::uint32_t other) {
      const double length = norm(mesh_.point(other) - mesh_.point(entry.second));
      if (mesh_.is_center(other) && nodes_[other].visit != visit && length < window_step * radius_)
        queue.emplace(entry.first + length, other);
    });
  }
  steps_ += 2 * taken.size();
  return taken;
}

// The centers within a disk round one of them are joined by edges within that disk.
void Survey::hold_surroundings(Window& window) {
  const auto hold = [&](std::uint32_t center) {
    Node& node = nodes_[center];
    if (std::exchange(node.window, windows_) == windows_) return;
    if (node.role == Role::open) node.role = Role::held;
    window.held.push_back(center);
    window.patch.held.push_back(mesh_.point(center));
  };
  std::vector<std::uint32_t> near;
  for (const std::uint32_t center : window.free) {
    const std::uint32_t visit = visits_++;
    near = {center};
    for (std::size_t i = 0; i < near.size(); ++i) {
      hold(near[i]);
      mesh_.for_each_neighbor(near[i], [&](std::uint32_t other) {
        if (mesh_.is_center(other) && std::exchange(nodes_[other].visit, visit) != visit &&
            norm2(mesh_.point(other) - mesh_.point(center)) < square(held_reach * radius_))
          near.push_back(other);
      });
    }
    for (const std::uint32_t other : linked_to(center)) hold(other);
    steps_ += near.size();
  }
}

// Without the free centers, each piece of a tree hangs from its root or from a child of theirs.
void Survey::group_held(Window& window) const {
  std::vector<std::uint32_t> children;
  std::vector<std::uint32_t> roots;
  for (const std::uint32_t center : window.free) {
    roots.push_back(nodes_[center].root);
    for (const std::uint32_t other : linked_to(center)) {
      if (nodes_[other].parent == center && nodes_[other].role != Role::free)
        children.push_back(other);
    }
  }
  std::vector<std::uint32_t> tops;
  for (const std::uint32_t center : window.held) {
    const Node& node = nodes_[center];
    std::uint32_t top = node.root;
    for (const std::uint32_t child : children) {
      if (descends_from(center, child) && nodes_[child].enter > nodes_[top].enter) top = child;
    }
    tops.push_back(top);
    window.patch.leader.push_back(
        static_cast<std::uint32_t>(std::find(tops.begin(), tops.end(), top) - tops.begin()));
    roots.push_back(node.root);
  }
  std::sort(roots.begin(), roots.end());
  const auto trees = std::unique(roots.begin(), roots.end()) - roots.begin();
  window.patch.networks = links_matter_ ? static_cast<std::size_t>(trees) : none;
}

std::optional<Window> Survey::cut(std::uint32_t seed, std::size_t size) {
  if (nodes_[seed].role != Role::open) return std::nullopt;
  Window window;
  window.free = grow(seed, size);
  if (hemmed_in_ &&
      static_cast<double>(window.free.size()) < least_window * static_cast<double>(size))
    return std::nullopt;
  std::vector<Point> points;
  for (const std::uint32_t center : window.free) {
    nodes_[center].role = Role::free;
    nodes_[center].window = windows_;
    points.push_back(mesh_.point(center));
  }
  hold_surroundings(window);
  group_held(window);
  ++windows_;
  Patch& patch = window.patch;
  patch.zone = Zone(points, zone_reach * radius_);
  patch.shores = shores_near(terrain_.sides(), points, zone_reach * radius_);
  const Box box = box_of(points, box_of(patch.held));
  const Point margin = (held_reach * radius_) * Point{1, 1};
  patch.arena = {box.min - margin, box.max + margin};
  steps_ += 8 * points.size();
  return window;
}

// `links` are among `size` pieces and free centers, of which a window's own follow each other.
void Survey::link_held(Window& window, std::vector<Link> links, std::size_t size) {
  const std::uint32_t first = nodes_[window.free[0]].piece;
  const auto is_own = [&](std::uint32_t node) {
    return node >= first && node < first + window.free.size();
  };
  std::erase_if(links, [&](Link link) { return is_own(link.from) || is_own(link.to); });
  std::vector<char> kept(size);
  std::vector<std::uint32_t> local(size, none);
  std::uint32_t count = 0;
  for (const std::uint32_t center : window.held) {
    kept[nodes_[center].piece] = 1;
    local[nodes_[center].piece] = count++;
  }
  window.patch.outer = as_seen_from(links, kept);
  for (Link& link : window.patch.outer) {
    for (std::uint32_t* end : {&link.from, &link.to})
      *end = local[*end] != none ? local[*end] : local[*end] = count++;
  }
  steps_ += 2 * size;
}

std::size_t Survey::find_loops(std::span<Window> windows) {
  std::vector<char> kept(nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) kept[i] = nodes_[i].role != Role::open ? 1 : 0;
  std::vector<Link> links = skeleton(links_, kept);
  for (const Link link : links) kept[link.from] = kept[link.to] = 1;
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (kept[i] != 0 && nodes_[i].role != Role::free) nodes_[i].piece = pieces_++;
  }
  std::uint32_t size = pieces_;
  for (const Window& window : windows) {
    for (const std::uint32_t center : window.free) nodes_[center].piece = size++;
  }
  for (Link& link : links) {
    link = {nodes_[link.from].piece, nodes_[link.to].piece};
    if (std::max(link.from, link.to) < pieces_) between_pieces_.push_back(link);
  }
  for (Window& window : windows) {
    const std::uint32_t shift = nodes_[window.free[0]].piece - pieces_;
    for (const std::uint32_t center : window.free) {
      for (const std::uint32_t other : linked_to(center)) {
        const std::uint32_t piece = nodes_[other].piece;
        window.joins.push_back(
            {nodes_[center].piece - shift, piece < pieces_ ? piece : piece - shift});
      }
    }
    link_held(window, links, size);
  }
  return pieces_;
}

bool Survey::survives(std::span<const std::vector<Link>> joins) const {
  std::vector<MeasuredLink> links;
  for (const Link link : between_pieces_) links.push_back({0, link});
  std::uint32_t size = pieces_;
  for (const std::vector<Link>& window : joins) {
    const std::uint32_t shift = size - pieces_;
    for (Link link : window) {
      for (std::uint32_t* end : {&link.from, &link.to}) {
        if (*end >= pieces_) size = std::max(size, (*end += shift) + 1);
      }
      links.push_back({0, link});
    }
  }
  return least_survival(size, links, terrain_.rule().networks).longest == 0;
}

std::size_t Survey::find_pieces(std::span<Window> windows) {
  if (must_survive()) return find_loops(windows);
  DisjointSets sets(nodes_.size());
  for (const Link link : links_) {
    if (nodes_[link.from].role != Role::free && nodes_[link.to].role != Role::free)
      sets.unite(link.from, link.to);
  }
  std::uint32_t count = 0;
  std::vector<std::uint32_t> local(nodes_.size());
  for (Window& window : windows) {
    std::uint32_t next = 0;
    for (const std::uint32_t center : window.free) local[center] = next++;
    for (const std::uint32_t center : window.held) {
      local[center] = next++;
      std::uint32_t& piece = nodes_[sets.find(center)].piece;
      if (piece == none) piece = count++;
      nodes_[center].piece = piece;
    }
    std::vector<Link> links;
    for (const std::uint32_t center : window.free) {
      for (const std::uint32_t other : linked_to(center))
        links.push_back({local[center], local[other]});
    }
    window.joins = joins(window, window.free.size(), links);
  }
  return count;
}

std::vector<Link> Survey::joins(const Window& window, std::size_t count,
                                std::span<const Link> links) const {
  if (must_survive()) {
    const auto named = [&](std::uint32_t i) {
      return i < count ? pieces_ + i : nodes_[window.held[i - count]].piece;
    };
    std::vector<Link> renamed;
    for (const Link link : links) renamed.push_back({named(link.from), named(link.to)});
    return renamed;
  }
  // Numbered with the held centers first, so that one of them names each set that has any.
  const auto held = static_cast<std::uint32_t>(window.held.size());
  const auto total = static_cast<std::uint32_t>(held + count);
  DisjointSets sets(total);
  for (const Link link : links) sets.unite((link.from + held) % total, (link.to + held) % total);
  std::vector<Link> pairs;
  for (std::uint32_t i = 0; i < held; ++i) {
    const Link pair = {nodes_[window.held[sets.find(i)]].piece, nodes_[window.held[i]].piece};
    if (pair.from != pair.to) pairs.push_back(pair);
  }
  return pairs;
}

}  // namespace cdcp::detail
