#include "methods/paper/bed.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

// Flowers fit many rectangles exactly, a square for one. When rounding leaves such a rectangle too
// long by less than this share, its flowers grow by as much, rather than needing one more petal.
constexpr double max_stretch = 5e-7;

// Lets the search for the number of rows take the same steps at any k, so that it grows with k.
constexpr std::size_t max_rows = 1U << 13U;

Bed fit_rows(const Flower& flower, double length, double height, std::size_t rows, std::size_t k) {
  const auto upper = static_cast<double>(rows - 1);
  const double side = height / (1 + upper * flower.rise);
  const auto petals = [&](const Prefix& prefix) {
    return static_cast<double>(prefix.first_row.size()) +
           upper * static_cast<double>(prefix.upper_rows.size());
  };
  // The narrowest choice that is wide enough, and if that needs a stretch, the next as well.
  const double width = length / side;
  const double least = width * (1 - max_stretch);
  const double first = std::max(0.0, std::ceil((least - 1) / flower.pitch));
  Bed best;
  for (const double whole : {first, first + 1}) {
    for (const Prefix& last : flower.prefixes) {
      const double covered = whole * flower.pitch + last.width;
      if (covered < least) continue;
      if (whole * petals(flower.whole()) + petals(last) <= static_cast<double>(k)) {
        const double grown = std::max(side, length / covered);
        if (flower.radius * grown < best.radius) {
          best = {flower.radius * grown,
                  &flower,
                  &last,
                  grown,
                  rows,
                  static_cast<std::size_t>(whole) + 1};
        }
      }
      if (covered >= width) return best;
    }
  }
  return best;
}

// A flower's petals, each with the earlier center that it links to.
struct Stamp {
  enum Source { own, left, below };
  struct Petal {
    Point offset;
    Source source;
    std::uint32_t parent;  // among the petals of that flower
  };
  std::vector<Petal> petals;
};

// Prim's method, from the flowers to the left and below. With neither, petal 0 is the root.
Stamp link_petals(const Flower& flower, std::span<const Point> own, std::span<const Point> left,
                  std::span<const Point> below) {
  Stamp stamp = {std::vector<Stamp::Petal>(own.size())};
  std::vector<double> nearest(own.size(), infinity);
  constexpr double linked = -1;
  const auto offer = [&](Point p, Stamp::Source source, std::size_t parent) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (norm(own[i] - p) >= nearest[i]) continue;
      nearest[i] = norm(own[i] - p);
      stamp.petals[i] = {own[i], source, static_cast<std::uint32_t>(parent)};
    }
  };
  for (std::size_t i = 0; i < left.size(); ++i) {
    offer(left[i] - Point{flower.pitch, 0}, Stamp::left, i);
  }
  for (std::size_t i = 0; i < below.size(); ++i) {
    offer(below[i] - Point{0, flower.rise}, Stamp::below, i);
  }
  if (left.empty() && below.empty()) offer(own[0], Stamp::own, 0);
  for (std::size_t round = 0; round < own.size(); ++round) {
    std::size_t next = own.size();
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (nearest[i] != linked && (next == own.size() || nearest[i] < nearest[next])) next = i;
    }
    nearest[next] = linked;
    offer(own[next], Stamp::own, next);
  }
  return stamp;
}

// Flowers differ only by being in the first, a middle or the last column, and in row 0, 1 or later.
Stamp make_stamp(const Rectangle& rectangle, const Bed& bed, std::size_t row, std::size_t column) {
  const auto petals = [&](std::size_t r, std::size_t c) -> std::span<const Point> {
    if (r > row || c > column) return {};  // wrapped round below zero
    const Prefix& prefix = c + 1 == bed.columns ? *bed.last_column : bed.flower->whole();
    return r == 0 ? prefix.first_row : prefix.upper_rows;
  };
  Stamp stamp = link_petals(*bed.flower, petals(row, column), petals(row, column - 1),
                            petals(row - 1, column));
  for (Stamp::Petal& petal : stamp.petals) {
    const Point p = bed.side * petal.offset;
    petal.offset = p.x * rectangle.along + p.y * left_of(rectangle.along);
  }
  return stamp;
}

}  // namespace

Bed plan_bed(const Flower& flower, double length, double height, std::size_t k) {
  Bed best;
  if (height * static_cast<double>(k) <= length) return best;
  for (std::size_t step = max_rows / 2; step > 0; step /= 2) {
    const Bed bed = fit_rows(flower, length, height, best.rows + step, k);
    if (bed.flower != nullptr) best = bed;
  }
  return best;
}

Placement lay_bed(const Rectangle& rectangle, const Bed& bed, std::size_t k) {
  Placement layout = {bed.radius, large_vector<Point>(k), large_vector<Link>(k)};
  const Point step = (bed.side * bed.flower->pitch) * rectangle.along;
  const std::size_t last = bed.columns - 1;
  std::array<Stamp, 3> stamps;
  std::uint32_t count = 0;
  std::uint32_t row_below = 0;
  for (std::size_t row = 0; row < bed.rows; ++row) {
    if (row <= 2) {
      stamps = {make_stamp(rectangle, bed, row, 0),
                make_stamp(rectangle, bed, row, std::min<std::size_t>(1, last)),
                make_stamp(rectangle, bed, row, last)};
    }
    const Prefix& whole = bed.flower->whole();
    const auto below_size =
        static_cast<std::uint32_t>((row == 1 ? whole.first_row : whole.upper_rows).size());
    const Point start =
        rectangle.at(bed.side / 2, bed.side * (0.5 + static_cast<double>(row) * bed.flower->rise));
    std::array<std::uint32_t, 3> first = {count, 0, std::exchange(row_below, count)};  // by Source
    // Growing by a row at a time keeps the memory in cache between clearing and filling it.
    const std::size_t size = count + last * stamps[0].petals.size() + stamps[2].petals.size();
    layout.centers.resize(size);
    layout.links.resize(size);
    Point* const centers = layout.centers.data();
    Link* const links = layout.links.data();
    for (std::size_t column = 0; column <= last; ++column) {
      const Point mid = start + static_cast<double>(column) * step;
      for (const Stamp::Petal& petal : stamps[column == last ? 2 : column == 0 ? 0 : 1].petals) {
        centers[count] = mid + petal.offset;
        links[count] = {first[petal.source] + petal.parent, count};
        ++count;
      }
      first = {count, first[Stamp::own], first[Stamp::below] + below_size};
    }
  }
  layout.links[0] = layout.links.back();  // the root links to nothing
  layout.links.pop_back();
  return layout;
}

}  // namespace cdcp::detail
