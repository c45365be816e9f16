// Regions and points for the tests. They are made without libm, so their bits never change.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp::test {

// Knuth's linear congruential generator of MMIX.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}
  double unit();
  // Within the box, grown by `margin` times its size each way. On a grid of that many steps across,
  // unless it is 0.
  Point in(const Box& box, double margin = 0, int steps = 0);
  Ring many_in(std::size_t count, const Box& box, double margin = 0, int steps = 0);

 private:
  std::uint64_t state_;
};

// Points round the origin, counter-clockwise, at distances of 1 and `dent` in turn.
Ring wheel(int count, double dent = 1);
// Rows of points, with every other row shifted by half a step.
Ring lattice(const Box& box, int columns, int rows);
// Each p becomes (of_x · p, of_y · p) + shift.
Ring mapped(Ring ring, Point of_x, Point of_y, Point shift = {});

struct Specimen {
  std::string name;
  Region region;
};

// Convex and not, with holes, islands, lines and points, far from the origin and degenerate.
const std::vector<Specimen>& specimens();
const Region& specimen(std::string_view name);

}  // namespace cdcp::test
