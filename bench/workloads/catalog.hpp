// Everything that cdcp_probe measures. Jobs run on one thread, so their counts repeat.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "workloads/job.hpp"

namespace cdcp::bench {

// One operation at growing sizes.
struct Sweep {
  std::string name;  // SUBJECT/AXIS/FAMILY, where the axis is k, n or both
  double bound;      // work may grow as size^bound, logarithms aside
  std::size_t largest;
  bool quick;  // part of ./run check
  std::function<Job(std::size_t size)> prepare;
};

// A fixed workload that ./run track compares between commits. The name is KIND/SUBJECT/CASE. The
// kind `cost` is compared by instructions and memory, and `radius` and `disks` by the job's result.
struct Tracked {
  std::string name;
  std::function<Job()> prepare;
  // Whether the count includes the tables that the library builds on first use. Elsewhere they
  // would dilute a slowdown in the work of each call.
  bool cold = false;
};

[[nodiscard]] std::vector<Sweep> sweeps();
[[nodiscard]] std::vector<Tracked> tracked();

}  // namespace cdcp::bench
