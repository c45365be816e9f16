// What the geometric targets expect of the solver. The oracle is the judge.
#pragma once

#include <optional>
#include <vector>

#include "cdcp/region.hpp"
#include "cdcp/solve.hpp"
#include "support/request.hpp"

namespace cdcp::fuzz {

// Whether every coordinate is finite and within the library's limit.
[[nodiscard]] bool within_limits(const std::vector<Point>& points);
[[nodiscard]] bool within_limits(const std::vector<Polygon>& parts);

// std::nullopt if the parts are refused, which fails the input if they are `surely_valid`.
[[nodiscard]] std::optional<Region> make_region(const std::vector<Polygon>& parts,
                                                bool surely_valid);

// The hull of the points, checked, and then roughened by the rest of the input; see shapes.hpp.
[[nodiscard]] std::vector<Polygon> roughened_hull(const std::vector<Point>& points, Bytes& bytes);

// The oracle and verify() both find that the cover keeps its promises.
void check_cover(const std::vector<Polygon>& parts, const Region& region, std::size_t k,
                 const Cover& cover);

// Checks the answer of every method that the request runs, and the answers against each other.
// A sanitized fuzzer skips some of the costly ones; see ration.hpp.
void check_request(const std::vector<Polygon>& parts, const Region& region, const Request& request);

}  // namespace cdcp::fuzz
