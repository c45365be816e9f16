#include "certify/local_cover.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <optional>
#include <vector>

#include "certify/gaps.hpp"
#include "certify/piles.hpp"
#include "geometry/samples.hpp"
#include "support/large_vector.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

// A fan's triangles have a far side of at least this many radii. The sine of their angle is then
// above 1e-4, and their circumradius is good to 1e-11.
constexpr double shortest_far_side = 2e-4;
constexpr double fan_shade = 1 - 1e-10;
constexpr double tie = 1e-6;  // of a distance: far more than the error in a gap's place
constexpr std::size_t max_ties = 64;
constexpr std::size_t max_looks = 64;  // for each center

// The centers, by square cells that are at least `reach` wide.
class Grid {
 public:
  Grid(std::span<const Point> centers, double reach) : box_(box_of(centers)) {
    const Point size = box_.max - box_.min;
    const double most = 2 * static_cast<double>(centers.size());
    scale_ = 1 / std::max({reach, std::sqrt(size.x * size.y / most), extent(box_) / most});
    // With an empty cell all round.
    columns_ = static_cast<std::size_t>(size.x * scale_) + 3;
    starts_ = large_vector(columns_ * (static_cast<std::size_t>(size.y * scale_) + 3) + 1, 0U);
    for (const Point center : centers) ++starts_[cell_of(center)];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    members_ = large_vector(centers.size(), 0U);
    for (std::uint32_t i = 0; i < centers.size(); ++i) members_[--starts_[cell_of(centers[i])]] = i;
  }

  // Those in the nine cells round a center, a row at a time.
  [[nodiscard]] std::array<std::span<const std::uint32_t>, 3> around(Point center) const {
    const auto row = [&](std::size_t cell) {
      return std::span(members_).subspan(starts_[cell - 1], starts_[cell + 2] - starts_[cell - 1]);
    };
    const std::size_t cell = cell_of(center);
    return {row(cell - columns_), row(cell), row(cell + columns_)};
  }

 private:
  [[nodiscard]] std::size_t cell_of(Point p) const {
    const Point at = scale_ * (p - box_.min);
    return (static_cast<std::uint32_t>(at.y) + std::size_t{1}) * columns_ +
           static_cast<std::uint32_t>(at.x) + 1;
  }

  Box box_;
  double scale_;
  std::size_t columns_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> members_;
};

// Patterns repeat, so a fan is kept as steps in the index, and tried on the centers that follow.
class Fans {
 public:
  Fans(std::span<const Point> centers, const Grid& grid, double radius)
      : centers_(centers),
        grid_(grid),
        diameter2_(square(2 * radius * fan_shade)),
        shortest2_(square(shortest_far_side * radius)) {}

  bool has_one(std::uint32_t center) {
    std::size_t found = known_[last_].next;
    if (!rings(known_[found], center)) {
      for (found = 0; found < known_.size() && !rings(known_[found], center);) ++found;
    }
    if (found == known_.size()) {
      const Fan fan = wrap(center);
      if (!rings(fan, center)) return false;
      found = oldest_++ % known_.size();
      known_[found] = fan;
    }
    last_ = known_[last_].next = found;
    return true;
  }

 private:
  struct Fan {
    std::array<std::uint32_t, 14> steps = {};  // counter-clockwise, modulo 2³²
    std::size_t size = 0;
    std::size_t next = 0;  // the fan that served after this one, the last time
  };
  static constexpr std::size_t max_candidates = 256;

  // This alone is the proof; all else only guesses.
  [[nodiscard]] bool rings(const Fan& fan, std::uint32_t center) const {
    if (fan.size == 0 || center + fan.steps[fan.size - 1] >= centers_.size()) return false;
    Point a = centers_[center + fan.steps[fan.size - 1]] - centers_[center];
    for (std::size_t i = 0; i < fan.size; ++i) {
      if (center + fan.steps[i] >= centers_.size()) return false;
      const Point b = centers_[center + fan.steps[i]] - centers_[center];
      const double turn = cross(a, b);
      const double far2 = norm2(b - a);
      if (!(turn > 0 && far2 >= shortest2_ &&
            norm2(a) * norm2(b) * far2 <= diameter2_ * square(turn))) {
        return false;
      }
      a = b;
    }
    return true;
  }

  // Goes round the center's Delaunay neighbours from the nearest. Empty if they do not close.
  Fan wrap(std::uint32_t center) {
    const auto offset = [&](std::uint32_t other) { return centers_[other] - centers_[center]; };
    near_.clear();
    for (const std::span<const std::uint32_t> row : grid_.around(centers_[center])) {
      if (row.size() > max_candidates) return {};
      for (const std::uint32_t other : row) {
        const double apart2 = norm2(offset(other));
        if (apart2 >= shortest2_ && apart2 <= diameter2_) near_.push_back(other);
      }
    }
    if (near_.empty()) return {};
    const std::uint32_t first = *std::min_element(near_.begin(), near_.end(), [&](auto a, auto b) {
      return norm2(offset(a)) < norm2(offset(b));
    });
    Fan fan;
    for (std::uint32_t at = first; fan.size < fan.steps.size();) {
      fan.steps[fan.size++] = at - center;
      const Point a = offset(at);
      double least = infinity;  // how far the circumcenter is to the left
      for (const std::uint32_t other : near_) {
        const Point b = offset(other);
        if (cross(a, b) <= 0 || norm2(b - a) < shortest2_) continue;
        if (const double left = dot(b, b - a) / cross(a, b); left < least) {
          least = left;
          at = other;
        }
      }
      if (least == infinity) break;
      if (at == first) return fan;
    }
    return {};
  }

  std::span<const Point> centers_;
  const Grid& grid_;
  double diameter2_;
  double shortest2_;
  std::array<Fan, 32> known_ = {};
  std::size_t last_ = 0;
  std::size_t oldest_ = 0;
  std::vector<std::uint32_t> near_;
};

// The centers with no fan.
std::vector<std::uint32_t> shore_of(std::span<const Point> centers, const Grid& grid, double radius,
                                    unsigned threads) {
  std::vector<char> is_ringed(centers.size());
  for_each_chunk(std::span(is_ringed), threads, [&](std::span<char> chunk) {
    Fans fans(centers, grid, radius);
    auto center = static_cast<std::uint32_t>(chunk.data() - is_ringed.data());
    for (char& ringed : chunk) ringed = static_cast<char>(fans.has_one(center++));
  });
  std::vector<std::uint32_t> shore;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    if (is_ringed[i] == 0) shore.push_back(i);
  }
  return shore;
}

// The other centers within the grid's reach of the shore. None if that is most of the layout.
std::optional<std::vector<Point>> hinterland_of(std::span<const std::uint32_t> shore,
                                                std::span<const Point> centers, const Grid& grid) {
  if (shore.size() > centers.size() * 3 / 4) return std::nullopt;
  std::vector<bool> taken(centers.size());
  for (const std::uint32_t center : shore) taken[center] = true;
  std::vector<Point> hinterland;
  std::size_t looks = 0;
  for (const std::uint32_t center : shore) {
    for (const std::span<const std::uint32_t> row : grid.around(centers[center])) {
      looks += row.size();
      if (looks > max_looks * centers.size()) return std::nullopt;
      for (const std::uint32_t other : row) {
        if (!taken[other]) hinterland.push_back(centers[other]);
        taken[other] = true;
      }
    }
  }
  return hinterland;
}

// An uncovered point is nearest to a center of the shore, whose cell is no smaller among fewer
// centers. These are the gaps at such cells; the others are inland, where centers were left out.
std::vector<Point> gaps_at_shore(const Shape& shape, std::vector<Point> shore,
                                 std::span<const Point> hinterland, double radius,
                                 unsigned threads) {
  const std::size_t shore_size = shore.size();
  shore.insert(shore.end(), hinterland.begin(), hinterland.end());
  const Delaunay mesh(shore, threads);
  std::vector<Point> places;
  std::vector<Delaunay::Site> tied = {0};
  for (const Gap& gap : gaps_wider_than(radius, shape, mesh)) {
    // The centers in any disk are joined by edges among themselves.
    tied = {mesh.nearest(snap(gap.place), tied[0])};
    const double reach = gap.distance * (1 + tie) + sample_error;
    for (std::size_t i = 0; i < tied.size(); ++i) {
      if (mesh.index(tied[i]) < shore_size || i == max_ties) {
        places.push_back(gap.place);
        break;
      }
      mesh.for_each_neighbor(tied[i], [&](Delaunay::Site other) {
        if (norm2(mesh.point(other) - gap.place) > square(reach)) return;
        if (std::find(tied.begin(), tied.end(), other) == tied.end()) tied.push_back(other);
      });
    }
  }
  return places;
}

}  // namespace

bool surely_covers(const Shape& shape, std::span<const Point> centers, double radius,
                   unsigned threads) {
  if (!(radius > 0 && 8 * radius * outline_length(shape) < shape.area())) return false;
  Piles piles(shape, radius);
  const std::vector<Point> kept = piles.thin(centers);
  const Grid grid(kept, 2 * radius);
  const std::vector<std::uint32_t> unringed = shore_of(kept, grid, radius, threads);
  const std::optional<std::vector<Point>> hinterland = hinterland_of(unringed, kept, grid);
  if (!hinterland) return false;
  std::vector<Point> shore;
  for (const std::uint32_t center : unringed) shore.push_back(kept[center]);
  const std::vector<Point> gaps = gaps_at_shore(shape, shore, *hinterland, radius, threads);
  if (gaps.empty()) return true;
  return piles.restore_near(gaps, shore) &&
         gaps_at_shore(shape, shore, *hinterland, radius, threads).empty();
}

}  // namespace cdcp::detail
