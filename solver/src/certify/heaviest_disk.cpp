#include "certify/heaviest_disk.hpp"

#include <algorithm>
#include <tuple>

#include "certify/proof_work.hpp"

namespace cdcp::detail {
namespace {

// Measured costs, in the unit of work().
constexpr double query_work = 150;
constexpr double neighbor_work = 4;
constexpr double event_work = 55;
constexpr double inside_work = 150;

// Along an edge that reaches farther than this, positions are too coarse for the margin.
constexpr double max_edge_reach = 128;

// Rises with the angle, from 0 to 4.
double pseudo_angle(Point v) {
  const double x = v.x / (std::abs(v.x) + std::abs(v.y));
  return v.y >= 0 ? 1 - x : 3 + x;
}

// From the middle of a circle to where it enters (-1) or leaves (+1) an equal disk at `apart`,
// going counter-clockwise.
Point crossing(Point apart, double radius, double side) {
  return 0.5 * apart + side * std::sqrt(square(radius) / norm2(apart) - 0.25) * left_of(apart);
}

// SplitMix64's finaliser. The sum of these keys stands for a set.
std::uint64_t key_of(std::uint64_t index) {
  std::uint64_t key = (index + 1) * 0x9e3779b97f4a7c15U;
  key = (key ^ (key >> 30U)) * 0xbf58476d1ce4e5b9U;
  key = (key ^ (key >> 27U)) * 0x94d049bb133111ebU;
  return key ^ (key >> 31U);
}

}  // namespace

PointRows::PointRows(std::span<const Point> points, double height) : height_(height) {
  entries_.reserve(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    entries_.push_back({row_of(points[i].y), points[i], i});
  }
  std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.row, a.point.x, a.index) < std::tie(b.row, b.point.x, b.index);
  });
}

const PointRows::Entry* PointRows::first_from(double row, double x) const {
  return std::partition_point(entries_.data(), end(), [&](const Entry& entry) {
    return entry.row < row || (entry.row == row && entry.point.x < x);
  });
}

DiskSweep::DiskSweep(const Problem& problem, std::size_t most_edges, double most_work)
    : ground_(problem.ground), most_work_(most_work) {
  // In a convex region, the nearest place inside holds all that a center outside does.
  if (ground_.is_region() && problem.shape.convex() != nullptr) return;
  const auto edges = ground_.edges();
  const auto is_far = [](const SideTree::Side& edge) {
    return std::max(norm2(edge.from), norm2(edge.to)) > square(max_edge_reach) &&
           edge.from != edge.to;
  };
  anywhere_ = edges.size() > most_edges || std::any_of(edges.begin(), edges.end(), is_far);
  if (!anywhere_) edges_ = edges;
}

bool DiskSweep::is_inside(Point center) {
  if (anywhere_) return true;
  work_ += inside_work;
  return ground_.is_inside(center);
}

void DiskSweep::sort_events() {
  work_ += query_work + event_work * static_cast<double>(events_.size());
  if (work_ > most_work_) throw TooCostly();
  std::sort(events_.begin(), events_.end(), [](const Event& a, const Event& b) {
    return a.at != b.at ? a.at < b.at : std::tie(b.enters, a.point) < std::tie(a.enters, b.point);
  });
}

// Moves a center round each point, and calls visit(sum of keys, center, that point, the point that
// came in last) wherever one is about to leave the disk just after one came in. A cell is wider
// than the margin, so one of its arcs is far longer than any error in the angles.
template <class Visit>
void DiskSweep::round_points(std::span<const Point> points, std::span<const std::uint64_t> keys,
                             const PointRows& rows, double radius, Visit visit) {
  if (!anywhere_ && !ground_.has_area()) return;
  // The two ends of a shorter arc could be swapped by rounding.
  const double reach2 = square(2 * radius) * (1 - margin / 1000);
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    std::uint64_t sum = 0;
    events_.clear();
    rows.query(box_round(points[i], 2 * radius), [&](std::uint32_t j, Point other) {
      work_ += neighbor_work;
      const Point apart = other - points[i];
      if (norm2(apart) > reach2) return;
      if (norm2(apart) < square(radius * margin / 1000)) {
        sum += keys[j];
        return;
      }
      const double in = pseudo_angle(crossing(apart, radius, -1));
      const double out = pseudo_angle(crossing(apart, radius, 1));
      if (out < in) sum += keys[j];
      events_.push_back({in, j, true});
      events_.push_back({out, j, false});
    });
    sort_events();
    if (events_.empty()) visit(sum, points[i], i, i);
    for (std::size_t e = 0; e < events_.size(); ++e) {
      const std::uint32_t j = events_[e].point;
      sum = events_[e].enters ? sum + keys[j] : sum - keys[j];
      if (!events_[e].enters || events_[e + 1 < events_.size() ? e + 1 : 0].enters) continue;
      visit(sum, points[i] + crossing(points[j] - points[i], radius, -1), i, j);
    }
  }
}

// The same along each edge of the ground, with visit(sum of keys, center).
template <class Visit>
void DiskSweep::along_edges(std::span<const std::uint64_t> keys, const PointRows& rows,
                            double radius, Visit visit) {
  for (const SideTree::Side& edge : edges_) {
    const double length = norm(edge.to - edge.from);
    const Point along = unit(edge.to - edge.from);
    const Box box = edge.box();
    std::uint64_t sum = 0;
    events_.clear();
    const Point reach = {radius, radius};
    rows.query({box.min - reach, box.max + reach}, [&](std::uint32_t j, Point point) {
      work_ += neighbor_work;
      const double half2 = square(radius) - square(cross(along, point - edge.from));
      if (half2 < 0) return;
      const double in = dot(along, point - edge.from) - std::sqrt(half2);
      const double out = in + 2 * std::sqrt(half2);
      if (out < 0 || in > length) return;
      if (in <= 0) sum += keys[j];
      if (in > 0) events_.push_back({in, j, true});
      if (out < length) events_.push_back({out, j, false});
    });
    sort_events();
    Event last = {0, 0, true};
    for (const Event& event : events_) {
      if (last.enters && !event.enters) visit(sum, edge.from + (last.at + event.at) / 2 * along);
      sum = event.enters ? sum + keys[event.point] : sum - keys[event.point];
      last = event;
    }
    if (last.enters) visit(sum, edge.from + (last.at + length) / 2 * along);
  }
}

// Edges get the larger margin, so that a corner that rounding puts off the ground is seen by them.
std::uint64_t DiskSweep::heaviest(std::span<const Point> points,
                                  std::span<const std::uint64_t> weights, double radius) {
  const PointRows rows(points, 2 * radius);
  std::uint64_t most = 0;
  along_edges(weights, rows, radius * (1 + margin),
              [&](std::uint64_t sum, Point /*center*/) { most = std::max(most, sum); });
  round_points(points, weights, rows, radius * (1 + margin / 2),
               [&](std::uint64_t sum, Point center, std::uint32_t /*on*/, std::uint32_t /*last*/) {
                 if (sum > most && is_inside(center)) most = sum;
               });
  return most;
}

DiskFamily DiskSweep::full_disks(std::span<const Point> points, double radius) {
  struct Corner {
    std::uint64_t set;
    std::uint64_t turn;  // these cancel round a cell all of whose arcs face inwards
    Point center;
    bool on_edge;
  };
  std::vector<std::uint64_t> keys(points.size());
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = key_of(i);
  const PointRows rows(points, 2 * radius);
  std::vector<Corner> corners;
  along_edges(keys, rows, radius * (1 + margin), [&](std::uint64_t set, Point center) {
    if (set == 0 || (!corners.empty() && corners.back().set == set)) return;
    corners.push_back({set, 0, center, true});
  });
  round_points(points, keys, rows, radius * (1 + margin / 2),
               [&](std::uint64_t set, Point center, std::uint32_t on, std::uint32_t last) {
                 corners.push_back({set, keys[on] - keys[last], center, false});
               });
  std::stable_sort(corners.begin(), corners.end(),
                   [](const Corner& a, const Corner& b) { return a.set < b.set; });
  work_ += 2 * event_work * static_cast<double>(corners.size());

  DiskFamily disks;
  for (std::size_t first = 0, end = 0; first < corners.size(); first = end) {
    std::uint64_t turn = 0;
    Point total;
    for (; end < corners.size() && corners[end].set == corners[first].set; ++end) {
      turn += corners[end].turn;
      total += corners[end].center;
    }
    const bool on_edge = corners[first].on_edge;
    const Point center =
        on_edge ? corners[first].center : (1 / static_cast<double>(end - first)) * total;
    if (!on_edge && (turn != 0 || !is_inside(center))) continue;
    const double reach = radius * (1 + 2 * margin);
    work_ += query_work;
    rows.query(box_round(center, reach), [&](std::uint32_t j, Point point) {
      work_ += neighbor_work;
      if (norm2(point - center) <= square(reach)) disks.members.push_back(j);
    });
    disks.centers.push_back(center);
    disks.starts.push_back(static_cast<std::uint32_t>(disks.members.size()));
  }
  return disks;
}

}  // namespace cdcp::detail
