// Decodes bytes into outlines and layouts that are mostly valid and nearly always awkward.
#pragma once

#include <cstddef>
#include <vector>

#include "cdcp/point.hpp"
#include "support/bytes.hpp"

namespace cdcp::fuzz {

// Shapes are drawn on a grid of 2 to 256 lines each way, where ties are common, and then squeezed,
// turned, scaled and moved, which turns some of the ties into near misses. Takes 7 bytes.
class Canvas {
 public:
  explicit Canvas(Bytes& bytes);

  [[nodiscard]] int lines() const { return lines_; }
  // A crossing of the grid, before placing.
  [[nodiscard]] Point grid_point(int x, int y) const;
  [[nodiscard]] Point place(Point point) const;
  [[nodiscard]] std::vector<Polygon> place(std::vector<Polygon> drawing) const;
  // Whether place() never rounds, and so keeps a drawing simple or crossed.
  [[nodiscard]] bool is_exact() const;

 private:
  int lines_ = 256;
  double divisor_ = 1;
  double squeeze_ = 1;
  Point turn_ = {1, 0};
  double scale_ = 1;
  Point offset_;
};

// Up to `most` placed points: on the grid, on circles, in runs, or a few ulp from each other. Reads
// records of 3 bytes, up to an end mark or the end of the input. Never empty.
[[nodiscard]] std::vector<Point> decode_points(Bytes& bytes, const Canvas& canvas,
                                               std::size_t most);

// The same convex ring within rounding: reversed, restarted, closed, or with repeated, collinear
// and near-duplicate vertices. Reads records of 3 bytes to the end of the input.
[[nodiscard]] Ring decode_roughened(Bytes& bytes, Ring convex);

// Parts with dents, holes and spikes, on the grid and not yet placed; they may be invalid. Reads
// records of 3 bytes to the end of the input.
[[nodiscard]] std::vector<Polygon> decode_drawing(Bytes& bytes, const Canvas& canvas);

}  // namespace cdcp::fuzz
