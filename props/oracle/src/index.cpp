// Only those parts of Boost.Geometry are used that compare numbers exactly. Its `within`,
// `convex_hull` and segment predicates take values within an absolute epsilon to be equal.
#include "index.hpp"

#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <tuple>

BOOST_GEOMETRY_REGISTER_POINT_2D(cdcp::oracle::Vec, long double, cs::cartesian, x, y)

namespace cdcp::oracle {
namespace {

namespace bg = boost::geometry;
using Bounds = bg::model::box<Vec>;

template <typename Key>
using Entry = std::pair<Key, std::size_t>;
template <typename Key>
using Rtree = bg::index::rtree<Entry<Key>, bg::index::linear<16>>;

Bounds around(Vec middle, Real reach) {
  return {middle - Vec{reach, reach}, middle + Vec{reach, reach}};
}

template <typename Tree, typename Visit>
void visit_box(const Tree& tree, const Bounds& box, Visit visit) {
  tree.query(bg::index::intersects(box), boost::make_function_output_iterator(visit));
}

}  // namespace

struct PointIndex::Tree {
  Rtree<Vec> points;
};

PointIndex::PointIndex(const std::vector<Vec>& points) {
  std::vector<Entry<Vec>> entries;
  entries.reserve(points.size());
  for (const Vec& point : points) entries.emplace_back(point, entries.size());
  tree_ = std::make_unique<Tree>(Tree{Rtree<Vec>(entries)});
}

PointIndex::~PointIndex() = default;

Vec PointIndex::nearest(Vec to) const {
  Entry<Vec> found;
  tree_->points.query(bg::index::nearest(to, 1), &found);
  return found.first;
}

void PointIndex::within(Vec of, Real reach, std::vector<std::size_t>& found) const {
  found.clear();
  visit_box(tree_->points, around(of, reach), [&](const Entry<Vec>& entry) {
    if (square(entry.first - of) <= reach * reach) found.push_back(entry.second);
  });
}

std::vector<Side> sides_of(const Parts& region) {
  std::vector<Side> sides;
  for (std::size_t part = 0; part < region.size(); ++part) {
    for (std::size_t r = 0; r <= region[part].holes.size(); ++r) {
      const Ring& ring = r == 0 ? region[part].outer : region[part].holes[r - 1];
      for (std::size_t i = 0; i < ring.size(); ++i) {
        sides.push_back({widen(ring[i]), widen(ring[i + 1 < ring.size() ? i + 1 : 0]), part, r});
      }
    }
  }
  return sides;
}

Real distance(const Side& side, Vec point) {
  return bg::distance(Vec{}, bg::model::segment<Vec>(side.from - point, side.to - point));
}

struct RegionIndex::Tree {
  Rtree<Bounds> sides;
};

RegionIndex::RegionIndex(std::vector<Side> sides) : sides_(std::move(sides)) {
  std::vector<Entry<Bounds>> entries;
  entries.reserve(sides_.size());
  for (const Side& side : sides_) {
    const auto [left, right] = std::minmax(side.from.x, side.to.x);
    const auto [bottom, top] = std::minmax(side.from.y, side.to.y);
    entries.emplace_back(Bounds({left, bottom}, {right, top}), entries.size());
  }
  tree_ = std::make_unique<Tree>(Tree{Rtree<Bounds>(entries)});
  bg::convert(tree_->sides.bounds().min_corner(), low_);
  bg::convert(tree_->sides.bounds().max_corner(), high_);
}

RegionIndex::~RegionIndex() = default;

// Counts how often each ring winds round the point, along a ray to the right.
bool RegionIndex::encloses(Vec point) const {
  if (point.x > high_.x) return false;
  std::vector<std::tuple<std::size_t, std::size_t, int>> crossings;  // part, ring, direction
  visit_box(tree_->sides, {point, {high_.x, point.y}}, [&](const Entry<Bounds>& entry) {
    const Side& side = sides_[entry.second];
    const bool rises = side.from.y <= point.y;
    if (rises == (side.to.y <= point.y)) return;
    // Always from the lower end, so that the two sides of a spike agree.
    const Vec lower = rises ? side.from : side.to;
    const Vec upper = rises ? side.to : side.from;
    if (cross(upper - lower, point - lower) > 0) {
      crossings.emplace_back(side.part, side.ring, rises ? 1 : -1);
    }
  });
  std::sort(crossings.begin(), crossings.end());

  for (auto at = crossings.begin(); at != crossings.end();) {
    const std::size_t part = std::get<0>(*at);
    bool enclosed = false;
    while (at != crossings.end() && std::get<0>(*at) == part) {
      const std::size_t ring = std::get<1>(*at);
      int winding = 0;
      for (; at != crossings.end() && std::get<0>(*at) == part && std::get<1>(*at) == ring; ++at) {
        winding += std::get<2>(*at);
      }
      if (winding != 0) enclosed = ring == 0;
    }
    if (enclosed) return true;
  }
  return false;
}

bool RegionIndex::has_side_within(Vec point, Real reach) const {
  bool found = false;
  visit_box(tree_->sides, around(point, reach), [&](const Entry<Bounds>& entry) {
    found = found || distance(sides_[entry.second], point) <= reach;
  });
  return found;
}

}  // namespace cdcp::oracle
