// What people reach for when they have no solver. Each returns exactly k centers in the region;
// the caller gives them the least radius that covers and connects.
#pragma once

#include <cstddef>
#include <vector>

#include "cdcp/solve.hpp"

namespace cdcp::bench {

// Lloyd's algorithm on a grid of samples, from a k-means++ start drawn from options.seed.
[[nodiscard]] std::vector<Point> k_means(const Region& region, std::size_t k,
                                         const Options& options);

// The best of several placements of the finest hexagonal grid that has at most k points in or near
// the region. Spare disks go to the worst gaps.
[[nodiscard]] std::vector<Point> hexagonal_grid(const Region& region, std::size_t k,
                                                const Options& options);

}  // namespace cdcp::bench
