// The one exception that the library throws for bad input, and the limits that it enforces.
#pragma once

#include <cstddef>
#include <cstdint>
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
  // For callers that act on a fault, since the wording of a message may change.
  enum class Kind {
    other,
    argument,        // a count, a radius or an option is out of range
    coordinate,      // one is not finite, or is out of range
    empty,           // a region or a ring has no vertices
    crossing,        // a ring crosses itself, or a hole crosses its outer ring
    misplaced_hole,  // a hole is outside its polygon, or overlaps another
    not_convex,      // the method needs a convex region
    limit,           // the input, or the answer that it needs, is past a stated limit
    unreachable,     // no layout has the radius that was asked for, or none was found
    foreign_format,  // the file is in a format that has to be converted first
    file,            // the file cannot be opened or read
    choice,          // the file holds several features, and none was chosen
    system,          // a coordinate system is unknown or in doubt, or two do not go together
  };

  // What would mend the fault, for callers that act on it. The message says the same in words.
  struct Remedy {
    std::optional<double> radius = std::nullopt;           // that would do
    std::optional<std::size_t> networks = std::nullopt;    // so many would do
    std::optional<double> share = std::nullopt;            // so much is in reach
    std::optional<std::uint32_t> max_hops = std::nullopt;  // so many would do
  };

  explicit InputError(const std::string& cause, std::optional<Point> place = std::nullopt);
  InputError(Kind kind, const std::string& cause, std::optional<Point> place = std::nullopt);

  [[nodiscard]] Kind kind() const { return kind_; }

  // what() without the place, for callers that show places in other coordinates.
  [[nodiscard]] std::string cause() const { return {what(), cause_length_}; }
  [[nodiscard]] std::optional<Point> place() const { return place_; }
  [[nodiscard]] const Remedy& remedy() const { return remedy_; }

  // The same fault: with its place in other coordinates, in other words, or with a remedy.
  [[nodiscard]] InputError at(std::optional<Point> place) const {
    return InputError(kind_, cause(), place).with(remedy_);
  }
  [[nodiscard]] InputError saying(const std::string& cause) const {
    return InputError(kind_, cause, place_).with(remedy_);
  }
  [[nodiscard]] InputError with(const Remedy& remedy) const {
    InputError error = *this;
    error.remedy_ = remedy;
    return error;
  }

 private:
  Kind kind_;
  std::size_t cause_length_;
  std::optional<Point> place_;
  Remedy remedy_;
};

}  // namespace cdcp
