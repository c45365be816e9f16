// Which points each of many equal disks holds, as runs of the points in rows. A disk of m points
// takes about √m runs, so it is weighed in as many steps.
//
// No point of a disk is missed. Where points are very crowded, some just outside it count too.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

// About how many of the points are within `reach` of a center, from a sample of those.
double mean_neighbors(std::span<const Point> points, std::span<const Point> centers, double reach);

class DiskRuns {
 public:
  DiskRuns(std::span<const Point> points, std::span<const Point> centers, double reach);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::size_t run_count() const { return runs_.size(); }

  // For each disk, the sum over its points.
  [[nodiscard]] std::vector<std::uint64_t> loads(std::span<const std::uint64_t> values) const;
  // For each point, how many of these disks hold it.
  [[nodiscard]] std::vector<std::uint32_t> depths(std::span<const std::uint32_t> disks) const;

  template <class Visit>
  void for_each_point(std::size_t disk, Visit visit) const {
    for (const Span run : runs_of(disk)) {
      for (std::uint32_t i = run.begin; i < run.end; ++i) visit(order_[i]);
    }
  }

 private:
  struct Span {
    std::uint32_t begin;
    std::uint32_t end;
  };
  [[nodiscard]] std::span<const Span> runs_of(std::size_t disk) const {
    return std::span(runs_).subspan(starts_[disk], starts_[disk + 1] - starts_[disk]);
  }
  void add_run(std::size_t begin, std::size_t end);

  std::vector<std::uint32_t> order_;  // the points, by row and then from left to right
  std::vector<Span> runs_;
  std::vector<std::size_t> starts_ = {0};
};

}  // namespace cdcp::detail
