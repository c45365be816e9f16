// Counts the clusters and patches of a layering again, a cell at a time.
#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>

#include "cdcp_oracle/proofs.hpp"
#include "index.hpp"

namespace cdcp::oracle {
namespace {

using Cell = std::pair<long, long>;  // row and column

// By separating axes. The side is in cells, from the middle of this one.
bool meets_cell(Vec a, Vec b) {
  constexpr Real half = 0.5L + 1e-6L;
  return std::min(a.x, b.x) <= half && std::max(a.x, b.x) >= -half && std::min(a.y, b.y) <= half &&
         std::max(a.y, b.y) >= -half &&
         std::abs(cross(a, b - a)) <= half * (std::abs(b.x - a.x) + std::abs(b.y - a.y));
}

// Those that a side passes, and those between them whose middle is inside.
std::vector<Cell> cells_of(const Parts& region, Vec root, Real width) {
  std::vector<Side> sides = sides_of(region);
  std::set<Cell> shore;
  for (Side& side : sides) {
    side.from = 1 / width * (side.from - root);
    side.to = 1 / width * (side.to - root);
    const long steps = std::lround(length(side.to - side.from)) + 1;
    for (long step = 0; step <= steps; ++step) {
      const Vec at = side.from + static_cast<Real>(step) / steps * (side.to - side.from);
      for (long i = 0; i < 9; ++i) {
        const Cell cell = {std::lround(at.y) + i / 3 - 1, std::lround(at.x) + i % 3 - 1};
        const Vec middle{static_cast<Real>(cell.second), static_cast<Real>(cell.first)};
        if (meets_cell(side.from - middle, side.to - middle)) shore.insert(cell);
      }
    }
  }
  const RegionIndex index(std::move(sides));
  std::vector<Cell> cells;
  for (const Cell& cell : shore) {
    const Vec before{static_cast<Real>(cell.second - 1), static_cast<Real>(cell.first)};
    if (!cells.empty() && cells.back().first == cell.first && index.encloses(before)) {
      for (long column = cells.back().second + 1; column < cell.second; ++column) {
        cells.emplace_back(cell.first, column);
      }
    }
    cells.push_back(cell);
  }
  return cells;
}

struct Patch {
  std::size_t layer;
  std::set<std::size_t> inner;  // the patches of the layer before that a hop leads to
};
using Patches = std::vector<Patch>;  // layer by layer

// Labels that are merged by renaming. The least one stays.
struct Labels {
  explicit Labels(std::size_t count) : of(count) { std::iota(of.begin(), of.end(), 0); }
  void merge(std::size_t a, std::size_t b) {
    const std::size_t kept = std::min(of[a], of[b]);
    const std::size_t gone = std::max(of[a], of[b]);
    if (kept != gone) std::replace(of.begin(), of.end(), gone, kept);
  }
  std::vector<std::size_t> of;
};

// Each block needs a center for each of its clusters with land beyond, and in all of its patches
// but two for each loop.
std::size_t occupied(const Patches& patches) {
  Labels blocks(patches.size());
  for (std::size_t i = 1; i < patches.size(); ++i) {
    for (std::size_t other : patches[i].inner) {
      for (std::size_t own = *patches[i].inner.begin(); own != other;) {
        blocks.merge(i, own);
        blocks.merge(i, other);
        own = *patches[own].inner.begin();
        other = *patches[other].inner.begin();
      }
    }
  }
  std::map<std::size_t, long> clusters, members, loops;
  Labels beyond(patches.size());
  for (std::size_t end = patches.size(); end > 1;) {
    std::set<std::size_t> inner;
    for (const std::size_t layer = patches[end - 1].layer; patches[end - 1].layer == layer; --end) {
      for (const std::size_t other : patches[end - 1].inner) beyond.merge(end - 1, other);
      inner.insert(patches[end - 1].inner.begin(), patches[end - 1].inner.end());
      members[blocks.of[end - 1]] += 1;
      loops[blocks.of[end - 1]] += std::ssize(patches[end - 1].inner) - 1;
    }
    for (const std::size_t one : inner) clusters[blocks.of[one]] += beyond.of[one] == one ? 1 : 0;
  }
  long needed = 1;
  for (const auto& [block, count] : members)
    needed += std::max(clusters[block], loops[block] > 0 ? count - 2 * loops[block] : 0);
  return static_cast<std::size_t>(needed);
}

}  // namespace

std::size_t disks_by_layers(const Parts& region, const Layering& layering, double radius,
                            double link_ratio) {
  if (layering.cells == 0 || distance(region, layering.root) > slack(region, 0)) return 0;
  const long span = layering.cells;
  const Real width = static_cast<Real>(radius) * std::max(link_ratio, 1.0) / span;
  const std::vector<Cell> cells = cells_of(region, widen(layering.root), width);
  const auto index_of = [&](Cell cell) {
    return static_cast<std::size_t>(std::lower_bound(cells.begin(), cells.end(), cell) -
                                    cells.begin());
  };
  const auto each_hop = [&](std::size_t from, const auto& visit) {
    const auto [row, column] = cells[from];
    const auto gap2 = [](long apart) {
      return apart == 0 ? 0 : (std::abs(apart) - 1) * (std::abs(apart) - 1);
    };
    for (long other = row - span - 1; other <= row + span + 1; ++other) {
      const Cell last = {other, column + span + 1};
      for (auto to = index_of({other, column - span - 1}); to < cells.size() && cells[to] <= last;
           ++to) {
        if (gap2(other - row) + gap2(cells[to].second - column) <= span * span) visit(to);
      }
    }
  };

  constexpr std::size_t none = SIZE_MAX;
  std::vector<std::size_t> layer(cells.size(), none);
  std::vector<std::size_t> order = {index_of({0, 0})};
  layer.at(order[0]) = 0;
  for (std::size_t next = 0; next < order.size(); ++next) {
    each_hop(order[next], [&](std::size_t to) {
      if (layer[to] != none) return;
      layer[to] = layer[order[next]] + 1;
      order.push_back(to);
    });
  }

  // The root's own layer and the next are one.
  Patches patches;
  std::vector<std::size_t> patch(cells.size(), none);
  for (const std::size_t first : order) {
    if (patch[first] != none) continue;
    const std::size_t own = patch[first] = patches.size();
    patches.push_back({std::max<std::size_t>(layer[first], 1), {}});
    for (std::vector<std::size_t> open = {first}; !open.empty();) {
      const std::size_t cell = open.back();
      open.pop_back();
      each_hop(cell, [&](std::size_t other) {
        if (patch[other] < own) patches[own].inner.insert(patch[other]);
        if (patch[other] != none || layer[other] > patches[own].layer) return;
        patch[other] = own;
        open.push_back(other);
      });
    }
  }
  return occupied(patches);
}

}  // namespace cdcp::oracle
