// A call into the library with its input already built, so that only the call is measured.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "cdcp/solve.hpp"

namespace cdcp::bench {

struct Job {
  // A hash of the input. Measurements of different inputs are never compared.
  std::uint64_t fingerprint = 0;
  // Returns a positive summary of the answer: its radius, or for fewest_disks its count.
  std::function<double()> run;
};

[[nodiscard]] std::uint64_t fingerprint_of(const std::vector<Polygon>& parts);
[[nodiscard]] std::uint64_t fingerprint_of(std::string_view text);

[[nodiscard]] Job solve_job(const std::vector<Polygon>& parts, std::size_t k,
                            const Options& options);
// Asks for a radius at which the area takes about `k` disks.
[[nodiscard]] Job fewest_job(const std::vector<Polygon>& parts, std::size_t k,
                             const Options& options);
[[nodiscard]] Job verify_job(const std::vector<Polygon>& parts, std::vector<Point> centers,
                             unsigned threads);
[[nodiscard]] Job region_job(std::vector<Polygon> parts);
// Writes the polygons as WKT and reads them back.
[[nodiscard]] Job wkt_job(std::vector<Polygon> parts);

// Runs them all, and returns the geometric mean of their results.
[[nodiscard]] Job batch(std::vector<Job> jobs);

}  // namespace cdcp::bench
