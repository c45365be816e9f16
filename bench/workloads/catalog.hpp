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
  std::size_t smallest = 10;  // a power of ten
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

// Parts of tracked(). Like sweeps(), they must keep to the API of release d56b804, since ./run
// track builds them against any commit.
void add_readers(std::vector<Tracked>& all);
void add_lonlat(std::vector<Tracked>& all);

// Workloads that need later API go in a file of their own in this folder, which nothing refers to:
//
//   const MoreWorkloads more(add_tracked);  // or (add_tracked, add_sweeps)
//
// ./run track leaves that file out of a commit against which it does not compile.
struct MoreWorkloads {
  using AddTracked = void (*)(std::vector<Tracked>&);
  using AddSweeps = void (*)(std::vector<Sweep>&);

  explicit MoreWorkloads(AddTracked tracked_adder, AddSweeps sweep_adder = nullptr)
      : add_tracked(tracked_adder), add_sweeps(sweep_adder) {
    all().push_back(this);
  }

  static std::vector<const MoreWorkloads*>& all() {
    static std::vector<const MoreWorkloads*> registered;
    return registered;
  }

  AddTracked add_tracked;
  AddSweeps add_sweeps;
};

}  // namespace cdcp::bench
