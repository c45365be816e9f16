// The plain values that the rest of the API is made of.
#pragma once

#include <cstdint>
#include <vector>

namespace cdcp {

struct Point {
  double x = 0;
  double y = 0;
  friend bool operator==(const Point&, const Point&) = default;
};

// A closed outline. Either winding will do, and the first vertex need not be repeated.
using Ring = std::vector<Point>;

// An open path.
using Line = std::vector<Point>;

struct Polygon {
  Ring outer;
  std::vector<Ring> holes = {};
  friend bool operator==(const Polygon&, const Polygon&) = default;
};

// An axis-aligned rectangle.
struct Box {
  Point min;
  Point max;
  friend bool operator==(const Box&, const Box&) = default;
};

// Joins two centers, named by their indices.
struct Link {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  friend bool operator==(const Link&, const Link&) = default;
};

}  // namespace cdcp
