// Points spread over a shape, for arguments that hold for any of its points. Each is in the shape,
// or within `sample_error` of it. They may repeat, and depend on nothing but the arguments.
#pragma once

#include <cstddef>
#include <vector>

#include "geometry/shape.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {

// A few roundings of local coordinates, which are below 8.
inline constexpr double sample_error = 64 * epsilon;

// The length of all rings. A line counts twice.
double outline_length(const Shape& shape);

// Every vertex, or about `most` of them, evenly by their index.
void add_vertices(const Shape& shape, std::size_t most, std::vector<Point>& points);

// About outline_length() / spacing points on the sides. No side is cut into longer pieces than
// `spacing`, and runs of shorter sides get a point at about that interval.
void add_side_points(const Shape& shape, double spacing, std::vector<Point>& points);

// The points of a square lattice that are inside, in O(n + (outline_length() + size) / spacing)
// steps and one for each point, logarithms aside.
void add_inner_points(const Shape& shape, double spacing, std::vector<Point>& points);

}  // namespace cdcp::detail
