// The regions and layouts that the benchmarks run on.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::bench {

// A region of about n vertices from a family of the generators.
[[nodiscard]] std::vector<Polygon> outline(std::string_view family, std::size_t n,
                                           std::uint64_t seed = 1);

// The parts with their box stretched to `degrees` each way round `middle`, in longitude from -180
// to 180 and latitude.
[[nodiscard]] std::vector<Polygon> in_degrees(std::vector<Polygon> parts, Point middle,
                                              double degrees);

// Layouts that defeat grids and naive Voronoi codes.
inline constexpr std::array<std::string_view, 5> awkward_arrangements = {"piles", "cluster", "line",
                                                                         "circle", "equal"};

// k centers: "random" ones in the region, or a "grid" or an awkward arrangement over its box.
[[nodiscard]] std::vector<Point> layout(std::string_view arrangement,
                                        const std::vector<Polygon>& parts, std::size_t k);

}  // namespace cdcp::bench
