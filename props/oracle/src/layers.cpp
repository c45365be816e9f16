// Counts the clusters of a layering again, a cell at a time.
#include <algorithm>
#include <cstdint>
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

  // From the outside in, each cell joins those already met. A group's head is its outermost cell.
  std::vector<std::size_t> head(cells.size(), none);
  const auto head_of = [&](std::size_t cell) {
    while (head[cell] != cell) cell = head[cell] = head[head[cell]];
    return cell;
  };
  std::size_t needed = 1;
  while (layer[order.back()] >= 2) {
    const std::size_t now = layer[order.back()];
    std::vector<std::size_t> members;
    for (; layer[order.back()] == now; order.pop_back()) {
      const std::size_t cell = members.emplace_back(order.back());
      head[cell] = cell;
      each_hop(cell, [&](std::size_t other) {
        if (head[other] == none || head[other] == head[cell]) return;
        const std::size_t a = head_of(cell);
        const std::size_t b = head_of(other);
        head[layer[a] > layer[b] ? b : a] = layer[a] > layer[b] ? a : b;
      });
    }
    std::set<std::size_t> with_land_beyond;
    for (const std::size_t cell : members) {
      if (layer[head_of(cell)] > now) with_land_beyond.insert(head_of(cell));
    }
    needed += with_land_beyond.size();
  }
  return needed;
}

}  // namespace cdcp::oracle
