// The one exception that the library throws for bad input, and the limits that it enforces.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

#include "cdcp/point.hpp"

namespace cdcp {

inline constexpr std::size_t max_disks = 10'000'000;
inline constexpr std::size_t max_vertices = 5'000'000;
inline constexpr double max_coordinate = 1e100;
inline constexpr double min_link_ratio = 0.1;
inline constexpr double max_link_ratio = 1000;
inline constexpr double max_effort = 1e6;

// what() is one line for the user: the cause, then " at (x, y)" if the fault has a place.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(const std::string& cause, std::optional<Point> place = std::nullopt);

  // what() without the place, for callers that show places in other coordinates.
  [[nodiscard]] std::string cause() const { return {what(), cause_length_}; }
  [[nodiscard]] std::optional<Point> place() const { return place_; }

 private:
  std::size_t cause_length_;
  std::optional<Point> place_;
};

}  // namespace cdcp
