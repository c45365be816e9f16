#include "geometry/widened_area.hpp"

#include <memory>
#include <numbers>

#include "geometry/disk_union.hpp"
#include "geometry/samples.hpp"

namespace cdcp::detail {
namespace {

using std::numbers::pi;

// Spacings are in δ. Along a side the scallops lose spacing² / 24 of the widening.
constexpr double side_spacing = 0.4;
constexpr double inner_spacing = 1.25;  // leaves no hole, even beside the outline

constexpr double max_points = 32'768;  // on the sides, and as many inside
constexpr double max_points_per_disk = 60;
constexpr std::size_t least_vertices = 256;

// Pays for disk_union_area()'s error with that many points, and for sample_error on the last rung.
constexpr double shade = 1 - 1e-8;

}  // namespace

// Here, so that only the bounds need this header.
const WidenedArea& Shape::widened() const {
  std::call_once(widened_built_, [&] { widened_ = std::make_shared<const WidenedArea>(*this); });
  return *widened_;
}

WidenedArea::WidenedArea(const Shape& shape)
    : shape_(shape),
      length_(outline_length(shape)),
      hull_area_(signed_area(shape.hull())),
      hull_length_(perimeter(shape.hull())) {
  // A shape of subnormal size is small even in its frame.
  if (shape.size() < 1) return;
  while (rung_count_ < 2 * max_octaves &&
         shape.area() < max_points * square(inner_spacing * widening(rung_count_ + 1))) {
    rung_count_ += 2;
  }
}

double WidenedArea::widening(std::size_t rung) const {
  return shape_.size() / static_cast<double>(1U << rung / 2) /
         (rung % 2 == 0 ? 1 : std::numbers::sqrt2);
}

double WidenedArea::at_least(std::size_t rung) const {
  Octave& octave = octaves_.at(rung / 2);
  std::call_once(octave.measured, [&] { measure(rung / 2); });
  return std::min(octave.areas[rung % 2], at_most(rung));
}

// Steiner's formula, which is exact for the hull and too large for anything dented.
double WidenedArea::at_most(std::size_t rung) const {
  const double delta = widening(rung);
  const auto islands = static_cast<double>(shape_.straits().size() + 1);
  return std::min(shape_.area() + (length_ + islands * pi * delta) * delta,
                  hull_area_ + (hull_length_ + pi * delta) * delta);
}

void WidenedArea::measure(std::size_t octave) const {
  const double delta = widening(2 * octave + 1);
  // Where the outline is crowded, more points would add little.
  const double most =
      std::min(max_points, max_points_per_disk * at_most(2 * octave + 1) / (pi * square(delta)));
  std::vector<Point> points;
  add_vertices(shape_, least_vertices + static_cast<std::size_t>(most), points);
  add_side_points(shape_, std::max(side_spacing * delta, length_ / most), points);
  if (length_ < 4 * max_points * delta) add_inner_points(shape_, inner_spacing * delta, points);
  const Delaunay mesh(points);
  for (std::size_t i = 0; i < 2; ++i) {
    octaves_[octave].areas[i] = shade * disk_union_area(mesh, widening(2 * octave + i));
  }
}

}  // namespace cdcp::detail
