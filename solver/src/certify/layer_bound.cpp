#include "certify/layer_bound.hpp"

#include <algorithm>
#include <iterator>
#include <limits>

#include "certify/patch_graph.hpp"
#include "certify/proof_work.hpp"
#include "geometry/cell_runs.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/samples.hpp"

namespace cdcp::detail {
namespace {

// These decide how good the bound is, and never whether it holds.
constexpr double least_cells = 8;  // to a hop, which the grid lengthens by about one
constexpr double most_cells = 48;
constexpr double run_work = 20;  // for each row that a run of cells looks at
constexpr double vertex_work = 60;
constexpr double planned_tries = 4;
constexpr int max_tries = 6;
constexpr double most_roots = 6;
constexpr double hopeful_share = 0.9;  // of the count, for another root to be worth a try
constexpr double least_gain = 1.005;

double hop_of(const Problem& problem, double radius) {
  return std::max(problem.link_ratio, 1.0) * radius;
}

// A hop joins two cells if the gap between them is at most `cells` wide. Squared gaps are whole
// numbers, so any others are farther apart than rounding or the cells' margin can explain.
class Layers {
 public:
  Layers(const CellRuns& grid, std::int32_t cells) {
    for (std::int32_t up = -cells - 1; up <= cells + 1; ++up) {
      const double gap = std::max(std::abs(up) - 1, 0);
      reach_.push_back(static_cast<std::int32_t>(std::sqrt(square(cells) - square(gap))) + 1);
    }
    for (const std::vector<CellRun>& runs : grid.rows) {
      rows_.emplace_back();
      for (const CellRun run : runs) rows_.back().push_back({run.first, run.last});
    }
    std::vector<Strip> front = {{-grid.first_row, {0, 0}}};
    for (std::uint32_t layer = 1; !front.empty(); ++layer) {
      front = advance(front, layer);
      layers_.push_back(front);
    }
  }

  // The first layer, root and all, is one patch.
  [[nodiscard]] PatchGraph patches() {
    PatchGraph graph = {{0}, {}};
    std::vector<std::uint32_t> patch_of = {0};  // by id
    for (const Strip& strip : layers_[0]) first_meeting(strip.row, strip.run.first)->id = 0;
    for (std::uint32_t layer = 1; layer < layers_.size(); ++layer) {
      const auto first = static_cast<std::uint32_t>(patch_of.size());
      DisjointSets sets(layers_[layer].size());
      std::vector<std::pair<std::uint32_t, std::uint32_t>> joins;
      for (std::uint32_t i = 0; i < layers_[layer].size(); ++i) {
        const Strip& strip = layers_[layer][i];
        const auto own_joins = std::ssize(joins);
        for_each_numbered_near(strip, [&](std::uint32_t id) {
          if (id >= first) {
            sets.unite(i, id - first);
          } else if (const std::pair join = {i, patch_of[id]};
                     std::find(joins.begin() + own_joins, joins.end(), join) == joins.end()) {
            joins.push_back(join);
          }
        });
        first_meeting(strip.row, strip.run.first)->id = first + i;
      }
      for (std::uint32_t i = 0; i < layers_[layer].size(); ++i) {
        const bool is_new = sets.find(i) == i;
        patch_of.push_back(is_new ? static_cast<std::uint32_t>(graph.layers.size())
                                  : patch_of[first + sets.find(i)]);
        if (is_new) graph.layers.push_back(layer);
      }
      for (auto& join : joins) join.first = patch_of[first + join.first];
      std::sort(joins.begin(), joins.end());
      std::unique_copy(joins.begin(), joins.end(), std::back_inserter(graph.joins));
    }
    return graph;
  }

 private:
  static constexpr std::uint32_t unreached = 0;
  static constexpr std::uint32_t unnumbered = std::numeric_limits<std::uint32_t>::max();

  struct Piece {
    std::int32_t first;
    std::int32_t last;
    std::uint32_t layer = unreached;
    std::uint32_t id = unnumbered;
  };
  struct Strip {
    std::int32_t row;
    CellRun run;
  };

  // The first piece that does not end before `column`.
  std::vector<Piece>::iterator first_meeting(std::int32_t row, std::int32_t column) {
    return std::partition_point(rows_[row].begin(), rows_[row].end(),
                                [&](const Piece& piece) { return piece.last < column; });
  }

  // Calls visit(row, cells) for all that is a hop from the strip.
  template <class Visit>
  void within_hop(const Strip& strip, Visit visit) const {
    std::int32_t row = strip.row - static_cast<std::int32_t>(reach_.size() / 2);
    for (const std::int32_t reach : reach_) {
      if (row >= 0 && row < std::ssize(rows_)) {
        visit(row, CellRun{strip.run.first - reach, strip.run.last + reach});
      }
      ++row;
    }
  }

  template <class Visit>
  void for_each_numbered_near(const Strip& strip, Visit visit) {
    within_hop(strip, [&](std::int32_t row, CellRun near) {
      auto piece = first_meeting(row, near.first);
      for (; piece != rows_[row].end() && piece->first <= near.last; ++piece) {
        if (piece->id != unnumbered) visit(piece->id);
      }
    });
  }

  // Makes a layer of the unreached cells that are a hop from the front.
  std::vector<Strip> advance(const std::vector<Strip>& front, std::uint32_t layer) {
    // Strips next to each other reach much the same cells, so those are joined as they come.
    near_.resize(rows_.size());
    std::vector<std::int32_t> touched;
    for (const Strip& strip : front) {
      within_hop(strip, [&](std::int32_t row, CellRun run) {
        if (near_[row].empty()) touched.push_back(row);
        for (CellRun& other : near_[row]) {
          if (other.first > run.last || run.first > other.last) continue;
          other = {std::min(other.first, run.first), std::max(other.last, run.last)};
          return;
        }
        near_[row].push_back(run);
      });
    }
    std::vector<Strip> next;
    for (const std::int32_t row : touched) {
      for (const CellRun run : near_[row]) claim(row, run, layer, next);
      near_[row].clear();
    }
    return next;
  }

  void claim(std::int32_t row, CellRun run, std::uint32_t layer, std::vector<Strip>& claimed) {
    std::vector<Piece>& pieces = rows_[row];
    for (auto at = first_meeting(row, run.first); at != pieces.end() && at->first <= run.last;
         ++at) {
      if (at->layer != unreached) continue;
      const Piece whole = *at;
      const CellRun part = {std::max(whole.first, run.first), std::min(whole.last, run.last)};
      *at = {part.first, part.last, layer};
      if (whole.first < part.first) at = pieces.insert(at, {whole.first, part.first - 1}) + 1;
      if (whole.last > part.last) at = pieces.insert(at + 1, {part.last + 1, whole.last}) - 1;
      claimed.push_back({row, part});
    }
  }

  std::vector<std::int32_t> reach_;  // along each row that a hop can get to, from the lowest
  std::vector<std::vector<Piece>> rows_;
  std::vector<std::vector<CellRun>> near_;
  std::vector<std::vector<Strip>> layers_;
};

bool holds_for(const Problem& problem) {
  return problem.centers_stay_inside() && problem.rule.networks == 1 && problem.demand.share == 1;
}

// A walk round the outline passes every cluster twice.
double length_through(const Shape& shape) {
  double length = outline_length(shape) / 2;
  for (const Strait& strait : shape.straits()) length += strait.width;
  return length;
}

// It grows as the square of the cells to a hop.
double work_for_one_cell(const Shape& shape, double hop) {
  const auto rings = static_cast<double>(shape.outline().rings.size());
  const double runs = (length_through(shape) + shape.size()) / hop + shape.area() / square(hop);
  return 2 * run_work * (runs + rings);
}

}  // namespace

std::size_t disks_needed(const Problem& problem, const Layering& layering, double radius) {
  if (layering.cells == 0 || !holds_for(problem)) return 0;
  const double cell = hop_of(problem, radius) / layering.cells;
  if (cell < least_cell) return 0;
  return patches_with_a_center(Layers(cell_runs(problem.shape, layering.root, cell),
                                      static_cast<std::int32_t>(layering.cells))
                                   .patches());
}

double layering_work(const Problem& problem, double cells, double radius) {
  if (cells < least_cells || cells > most_cells) return infinity;
  return square(cells) * work_for_one_cell(problem.shape, hop_of(problem, radius));
}

Layering affordable_layering(const Problem& problem, double radius, double work) {
  const Shape& shape = problem.shape;
  work -= vertex_work * static_cast<double>(shape.vertex_count());
  if (work <= 0 || shape.convex() != nullptr || !holds_for(problem)) return {};
  const double hop = hop_of(problem, radius);
  if (!(length_through(shape) > hop * static_cast<double>(problem.k))) return {};
  work = std::min(work, most_check_work / 2);
  const double cells = std::min(std::sqrt(work / work_for_one_cell(shape, hop)), most_cells);
  if (cells < least_cells) return {};
  return {shape.hull()[0], static_cast<std::uint32_t>(cells)};
}

LayerBound layer_bound(const Problem& problem, double floor, double reached, double work) {
  double radius = least_gain * floor;
  Layering layering = affordable_layering(problem, radius, work / planned_tries);
  if (layering.cells == 0 || radius >= reached) return {};
  const auto k = static_cast<double>(problem.k);
  const auto spare_at = [&](const Layering& tried) {
    return static_cast<double>(disks_needed(problem, tried, radius)) / (k + 0.5);
  };
  // Where loops close depends on the root, so others are tried with the work that is left over.
  const auto roots = static_cast<std::size_t>(std::clamp(
      work / layering_work(problem, layering.cells, radius) - planned_tries, 1.0, most_roots));
  const auto try_roots = [&] {
    const Ring& hull = problem.shape.hull();
    const std::size_t count = std::min(roots, hull.size());
    const Layering first = layering;
    double most = spare_at(first);
    for (std::size_t i = 0; i < count && most > hopeful_share; ++i) {
      const Layering other = {hull[i * hull.size() / count], first.cells};
      if (other == first) continue;
      if (const double spare = spare_at(other); spare > most) {
        most = spare;
        layering = other;
      }
    }
    return most;
  };
  double proven_spare = try_roots();
  if (proven_spare < 1) return {};
  LayerBound best = {radius, layering};
  // The count falls as a power of the radius: the first, or a higher one as branches come together.
  double power = 1.25;
  for (int i = 1; i < max_tries && reached > least_gain * best.radius; ++i) {
    radius = best.radius * std::max(std::pow(proven_spare, 1 / power), std::sqrt(least_gain));
    radius = std::min(radius, best.radius + 0.8 * (reached - best.radius));
    const double spare = spare_at(layering);
    power = std::clamp(std::log(proven_spare / spare) / std::log(radius / best.radius), 0.5, 20.0);
    if (spare < 1) {
      reached = radius;
    } else {
      best.radius = radius;
      proven_spare = spare;
    }
  }
  return best;
}

}  // namespace cdcp::detail
