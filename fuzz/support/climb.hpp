// Climbs toward the convex polygon and the K on which a solver is furthest above the lower bound.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/point.hpp"
#include "support/bytes.hpp"

namespace cdcp::fuzz {

struct Foothold {
  std::size_t k = 1;
  std::vector<Point> points;  // whose hull is the region
};

// Reads the inputs of the target `ratio`.
[[nodiscard]] Foothold decode_foothold(Bytes& bytes);

class Climber {
 public:
  struct Summit {
    double ratio = 0;
    std::string input;
  };
  // One for each power of two of K, to keep the climb varied.
  using Summits = std::array<Summit, 6>;

  void note(std::string_view input, std::size_t k, double ratio);

  // A summit with its coordinates moved, by distances of every order. Empty if there is none yet.
  [[nodiscard]] std::string suggest(unsigned seed) const;

  [[nodiscard]] const Summits& summits() const { return summits_; }

 private:
  Summits summits_;
};

}  // namespace cdcp::fuzz
