#include "methods/search/ranks.hpp"

#include <algorithm>
#include <utility>

namespace cdcp::detail {

// The Delaunay triangles that would fill in for a center, given those around it. Theirs are the
// circles that hold just that center. Calls visit(triangle, i, j) with the places of its base.
template <class Visit>
void Ranks::fill_hole(const MovingMesh& mesh, const Around& around, Visit visit) {
  spans_.assign(1, {0, static_cast<std::uint32_t>(around.size() - 1)});
  ticks_ += 2 * around.size();
  while (!spans_.empty()) {
    const auto [first, last] = spans_.back();
    spans_.pop_back();
    const Point a = mesh.point(around[first]);
    const Point b = mesh.point(around[last]);
    // The apex that sees the base at the widest angle has the least cotangent, along / area.
    std::uint32_t apex = first;
    double along = 1;
    double area = 0;
    for (std::uint32_t i = first + 1; i < last; ++i) {
      const Point c = mesh.point(around[i]);
      const double twice = cross(a - c, b - c);
      const double product = dot(a - c, b - c);
      if (twice <= 0 || product * area >= along * twice) continue;
      apex = i;
      along = product;
      area = twice;
    }
    if (apex == first) continue;  // by rounding
    const Point offset = 0.5 * (b - a) + (0.5 * along / area) * left_of(b - a);
    visit(
        MovingMesh::Triangle{
            {around[first], around[last], around[apex]}, {}, a + offset, norm2(offset), area},
        first, last);
    if (apex > first + 1) spans_.push_back({first, apex});
    if (last > apex + 1) spans_.push_back({apex, last});
  }
}

// With the center gone, each neighbour's hole has the circles that hold it and maybe the center.
void Ranks::add_pairs(const MovingMesh& mesh, std::uint32_t center, double radius2) {
  const auto size = static_cast<std::uint32_t>(around_.size());
  diagonals_.clear();
  fill_hole(mesh, around_, [&](const MovingMesh::Triangle&, std::uint32_t i, std::uint32_t j) {
    if (j - i + 1 < size) diagonals_.push_back({i, j});
  });
  for (std::uint32_t i = 0; i < size; ++i) {
    if (around_[i] > center) continue;
    around_pair_.clear();
    mesh.for_each_neighbor(around_[i], [&](std::uint32_t other) {
      const auto begin = std::ssize(around_pair_);
      if (other != center) return around_pair_.push_back(other);
      for (const auto& ends : diagonals_) {
        if (ends[0] == i || ends[1] == i)
          around_pair_.push_back(ends[0] == i ? ends[1] : ends[0] + size);
      }
      std::sort(around_pair_.begin() + begin, around_pair_.end());
      for (auto at = around_pair_.begin() + begin; at != around_pair_.end(); ++at)
        *at = around_[*at < size ? *at : *at - size];
    });
    fill_hole(mesh, around_pair_, [&](const MovingMesh::Triangle& t, std::uint32_t, std::uint32_t) {
      if (t.radius2 > radius2 && norm2(mesh.point(center) - t.center) < t.radius2)
        circles_.push_back(t);
    });
  }
}

std::span<const MovingMesh::Triangle> Ranks::wide_circles(const MovingMesh& mesh, double radius) {
  const double radius2 = square(radius);
  circles_.clear();
  for (std::uint32_t center = 0; center < mesh.center_count(); ++center) {
    around_.clear();
    mesh.for_each_neighbor(center, [&](std::uint32_t other) { around_.push_back(other); });
    if (m_ == 3) {
      add_pairs(mesh, center, radius2);
      continue;
    }
    fill_hole(mesh, around_, [&](const MovingMesh::Triangle& t, std::uint32_t, std::uint32_t) {
      if (t.radius2 > radius2) circles_.push_back(t);
    });
  }
  return circles_;
}

bool Ranks::is_rival(const MovingMesh& mesh, std::uint32_t center) const {
  return mesh.is_center(center) && center != nearest_[0] && center != nearest_[1] &&
         center != nearest_[2];
}

// The next nearest is a neighbour of one that is nearer.
void Ranks::find_nearest(const MovingMesh& mesh, Point p, std::uint32_t first) {
  nearest_.fill(first);
  for (std::uint32_t rank = 1; rank < m_; ++rank) {
    std::uint32_t best = first;
    double least = infinity;
    for (std::uint32_t i = 0; i < rank; ++i) {
      mesh.for_each_neighbor(nearest_[i], [&](std::uint32_t other) {
        if (!is_rival(mesh, other) || norm2(mesh.point(other) - p) >= least) return;
        least = norm2(mesh.point(other) - p);
        best = other;
      });
    }
    nearest_[rank] = nearest_[2] = best;
  }
}

// Each change brings in a center that is farther along the side, so they come to an end.
void Ranks::cross_side(const MovingMesh& mesh, Point from, Point step, double radius2) {
  for (std::uint32_t changes = 0; changes < m_ * mesh.center_count(); ++changes) {
    ticks_ += 2 * m_ * m_;
    // At from + t·step the square of a distance is height − t·slope, and a part that all share.
    std::array<double, 3> heights = {};
    std::array<double, 3> slopes = {};
    for (std::uint32_t i = 0; i < m_; ++i) {
      heights[i] = norm2(mesh.point(nearest_[i]) - from);
      slopes[i] = 2 * dot(mesh.point(nearest_[i]) - from, step);
    }
    double soonest = 1;
    std::uint32_t leaving = m_;
    std::uint32_t entering = 0;
    for (std::uint32_t i = 0; i < m_; ++i) {
      mesh.for_each_neighbor(nearest_[i], [&](std::uint32_t other) {
        if (!is_rival(mesh, other)) return;
        const double height = norm2(mesh.point(other) - from);
        const double slope = 2 * dot(mesh.point(other) - from, step);
        for (std::uint32_t j = 0; j < m_; ++j) {
          const double speed = slope - slopes[j];
          if (speed <= 0 || height - heights[j] >= soonest * speed) continue;
          soonest = (height - heights[j]) / speed;
          leaving = j;
          entering = other;
        }
      });
    }
    if (leaving == m_) return;
    const Point place = from + std::max(soonest, 0.0) * step;
    const std::uint32_t left = std::exchange(nearest_[leaving], entering);
    nearest_[2] = nearest_[m_ - 1];
    const Point right = mesh.point(entering) - place;
    const double share = dot(right, step) / dot(mesh.point(entering) - mesh.point(left), step);
    if (norm2(right) > radius2 && share >= 0 && share <= 1)
      corners_.push_back({place, left, entering, share});
  }
}

std::span<const Ranks::Corner> Ranks::wide_corners(const MovingMesh& mesh, double radius,
                                                   const Ring& ring, bool is_closed,
                                                   std::uint32_t& first_cell) {
  corners_.clear();
  first_cell = mesh.nearest(ring[0], first_cell);
  find_nearest(mesh, ring[0], first_cell);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    for (const std::uint32_t center : std::span(nearest_).first(m_)) {
      if (norm2(mesh.point(center) - ring[i]) > square(radius))
        corners_.push_back({ring[i], center, center, 1});
    }
    if (is_closed || i + 1 < ring.size())
      cross_side(mesh, ring[i], ring[i + 1 < ring.size() ? i + 1 : 0] - ring[i], square(radius));
  }
  return corners_;
}

std::size_t Ranks::take_steps() { return std::exchange(ticks_, 0) / 4; }

}  // namespace cdcp::detail
