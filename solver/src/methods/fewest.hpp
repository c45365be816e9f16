// The fewest disks for a given radius.
#pragma once

#include <string>
#include "cdcp/error.hpp"
#include "certify/lower_bound.hpp"
#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// A radius, and how messages are to word it and its link. By default they give the numbers.
struct Asked {
  double radius;
  std::string text = {};
  std::string link_text = {};
  double ample = 0;  // if this is larger, a count is proven for it
};

struct Goal {
  double radius;  // that a layout may need, in the local frame
  Asked asked;
  double margin;  // of the radius asked for, kept back for the error of the sides
};

// What to add to a radius so tiny that the slack does not pay for the rounding of the construction.
double padding(const Problem& problem, double radius);

Goal goal_for(const Problem& problem, Asked asked);

// For a radius that a message suggests: the least of about four digits that is at least x.
double rounded_up(double x);

// A refusal of the radius, at a place in the local frame.
InputError unreachable(const Problem& problem, Point place, const InputError::Remedy& remedy,
                       const std::string& cause);

// The least k whose lower bound allows the radius. Throws InputError if that is over `most`, or if
// a strait is too wide for any number of disks.
std::size_t proven_min_disks(Bounds& bounds, const Goal& goal, std::size_t most);

[[noreturn]] void refuse_too_many(const Goal& goal, std::size_t most);

// The smallest layout found that meets the goal, trying problem.k disks and up.
Placement fewest(const Problem& problem, const Goal& goal, Run& run);

}  // namespace cdcp::detail
