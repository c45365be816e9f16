// The linear program behind the weights: the most weight on points such that no disk holds more
// than 1. Its dual is the fractional cover. Chambolle and Pock's primal-dual method (2011) with
// diagonal steps solves both roughly, which is enough, as any weights are sound.
#pragma once

#include <vector>

#include "certify/heaviest_disk.hpp"

namespace cdcp::detail {

struct Packing {
  std::vector<double> weights;  // of the points; no disk holds more than 1
  double total = 0;             // of the weights
  std::vector<double> shares;   // of the disks, which cover each point about once
  double work = 0;              // that it took, as DiskSweep counts it
};

// Starts from `weights`. Every point must be in a disk.
Packing pack(const DiskFamily& disks, std::vector<double> weights, int steps);

}  // namespace cdcp::detail
