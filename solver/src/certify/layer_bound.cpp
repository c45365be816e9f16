#include "certify/layer_bound.hpp"

#include <algorithm>
#include <limits>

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
constexpr int max_tries = 4;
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

  // The first layer, root and all, holds the center that covers the root.
  [[nodiscard]] std::size_t clusters_with_a_center() {
    // Numbered from the last layer, so that a set's name tells how far out it goes.
    std::uint32_t count = 0;
    for (std::size_t i = layers_.size(); i-- > 1;) {
      for (const Strip& strip : layers_[i]) first_meeting(strip.row, strip.run.first)->id = count++;
    }
    DisjointSets sets(count);
    std::size_t clusters = 1;
    std::uint32_t id = 0;
    for (std::size_t i = layers_.size(); i-- > 1;) {
      const std::uint32_t first = id;
      for (const Strip& strip : layers_[i]) {
        within_hop(strip, [&](std::int32_t row, CellRun near) {
          auto piece = first_meeting(row, near.first);
          for (; piece != rows_[row].end() && piece->first <= near.last; ++piece) {
            if (piece->id < id) sets.unite(piece->id, id);
          }
        });
        ++id;
      }
      std::vector<std::uint32_t> names;
      for (std::uint32_t member = first; member < id; ++member) {
        if (sets.find(member) < first) names.push_back(sets.find(member));
      }
      std::sort(names.begin(), names.end());
      clusters += std::unique(names.begin(), names.end()) - names.begin();
    }
    return clusters;
  }

 private:
  static constexpr std::uint32_t unreached = 0;

  struct Piece {
    std::int32_t first;
    std::int32_t last;
    std::uint32_t layer = unreached;
    std::uint32_t id = std::numeric_limits<std::uint32_t>::max();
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
  return Layers(cell_runs(problem.shape, layering.root, cell),
                static_cast<std::int32_t>(layering.cells))
      .clusters_with_a_center();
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
  LayerBound best;
  double radius = least_gain * floor;
  const Layering layering = affordable_layering(problem, radius, work / max_tries);
  for (int i = 0; i < max_tries && radius < reached; ++i) {
    const std::size_t needed = disks_needed(problem, layering, radius);
    // The count falls as the radius grows, or a little faster.
    const double spare = static_cast<double>(needed) / static_cast<double>(problem.k + 1);
    if (needed > problem.k) {
      best = {radius, layering};
      radius *= std::max(std::pow(spare, 0.8), least_gain);
    } else if (best.radius == 0) {
      break;
    } else {
      reached = radius;
      radius *= spare / least_gain;
    }
    if (radius <= best.radius || radius >= reached) radius = (best.radius + reached) / 2;
  }
  return best;
}

}  // namespace cdcp::detail
