#include "certify/disk_runs.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace cdcp::detail {
namespace {

// Over all disks: the rows that they cross, and the points that are tested one by one.
constexpr double most_crossed_rows = 6e6;
constexpr double most_fringe_points = 4e7;

struct PointRow {
  std::size_t begin;
  std::size_t end;
  double low;  // the least and the greatest y
  double high;
};

}  // namespace

double mean_neighbors(std::span<const Point> points, std::span<const Point> centers, double reach) {
  double found = 0;
  double tried = 0;
  for (std::size_t j = 0; j < centers.size(); j += centers.size() / 64 + 1) {
    for (const Point p : points) found += norm2(p - centers[j]) <= square(reach) ? 1 : 0;
    tried += 1;
  }
  return found / std::max(tried, 1.0);
}

DiskRuns::DiskRuns(std::span<const Point> points, std::span<const Point> centers, double reach)
    : order_(points.size()) {
  const auto disks = static_cast<double>(centers.size() + 1);
  const double crossed = std::clamp(std::sqrt(mean_neighbors(points, centers, reach)), 2.0,
                                    std::max(2.0, most_crossed_rows / disks));
  const auto most_fringe = static_cast<std::size_t>(most_fringe_points / disks / crossed);
  const auto row_of = [height = 2 * reach / crossed](Point p) { return std::floor(p.y / height); };
  std::vector<std::tuple<double, double, std::uint32_t>> keys;
  for (std::uint32_t i = 0; i < points.size(); ++i)
    keys.emplace_back(row_of(points[i]), points[i].x, i);
  std::sort(keys.begin(), keys.end());
  std::vector<Point> sorted;
  std::vector<PointRow> rows;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    order_[i] = std::get<2>(keys[i]);
    const Point p = sorted.emplace_back(points[order_[i]]);
    if (i == 0 || row_of(p) != row_of(sorted[i - 1])) rows.push_back({i, i, p.y, p.y});
    PointRow& row = rows.back();
    row = {row.begin, i + 1, std::min(row.low, p.y), std::max(row.high, p.y)};
  }

  const auto first_from = [&](std::size_t begin, std::size_t end, double x) {
    return static_cast<std::size_t>(std::partition_point(sorted.data() + begin, sorted.data() + end,
                                                         [x](Point p) { return p.x < x; }) -
                                    sorted.data());
  };
  const auto half_chord = [&](double up) {
    return std::sqrt(std::max(0.0, square(reach) - square(up)));
  };
  for (const Point center : centers) {
    const auto add_those_within = [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (norm2(sorted[i] - center) <= square(reach)) add_run(i, i + 1);
      }
    };
    auto row = std::partition_point(rows.begin(), rows.end(), [&](const PointRow& below) {
      return below.high < center.y - reach;
    });
    for (; row != rows.end() && row->low <= center.y + reach; ++row) {
      const double wide = half_chord(std::max({row->low - center.y, center.y - row->high, 0.0}));
      const double narrow = half_chord(std::max(center.y - row->low, row->high - center.y));
      const std::size_t begin = first_from(row->begin, row->end, center.x - wide);
      const std::size_t end = first_from(begin, row->end, center.x + wide);
      const std::size_t core = first_from(begin, end, center.x - narrow);
      const std::size_t core_end = first_from(core, end, center.x + narrow);
      if ((end - begin) - (core_end - core) > most_fringe) {
        add_run(begin, end);
        continue;
      }
      add_those_within(begin, core);
      add_run(core, core_end);
      add_those_within(core_end, end);
    }
    starts_.push_back(runs_.size());
  }
}

void DiskRuns::add_run(std::size_t begin, std::size_t end) {
  if (begin == end) return;
  if (runs_.size() == starts_.back() || runs_.back().end != begin)
    runs_.push_back({static_cast<std::uint32_t>(begin), 0});
  runs_.back().end = static_cast<std::uint32_t>(end);
}

std::vector<std::uint64_t> DiskRuns::loads(std::span<const std::uint64_t> values) const {
  std::vector<std::uint64_t> before(order_.size() + 1);
  for (std::size_t i = 0; i < order_.size(); ++i) before[i + 1] = before[i] + values[order_[i]];
  std::vector<std::uint64_t> sums(size());
  for (std::size_t disk = 0; disk < sums.size(); ++disk) {
    std::uint64_t sum = 0;
    for (const Span run : runs_of(disk)) sum += before[run.end] - before[run.begin];
    sums[disk] = sum;
  }
  return sums;
}

std::vector<std::uint32_t> DiskRuns::depths(std::span<const std::uint32_t> disks) const {
  std::vector<std::uint32_t> steps(order_.size() + 1);
  for (const std::uint32_t disk : disks) {
    for (const Span run : runs_of(disk)) {
      ++steps[run.begin];
      --steps[run.end];
    }
  }
  std::partial_sum(steps.begin(), steps.end(), steps.begin());
  std::vector<std::uint32_t> depth(order_.size());
  for (std::size_t i = 0; i < order_.size(); ++i) depth[order_[i]] = steps[i];
  return depth;
}

}  // namespace cdcp::detail
