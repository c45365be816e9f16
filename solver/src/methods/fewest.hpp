// The fewest disks for a given radius.
#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

struct Goal {
  double radius;  // that a layout may need, in the local frame
  double asked;   // as the user gave it, for messages
  double margin;  // of `asked`, kept back by the caller
};

// What to add to a radius so tiny that the slack does not pay for the rounding of the construction.
double padding(const Problem& problem, double radius);

Goal goal_for(const Problem& problem, double asked, double margin);

// For a radius that a message suggests: the least of about four digits that is at least x.
double rounded_up(double x);

// Throws InputError if a strait is too wide for any number of disks.
void refuse_wide_strait(const Problem& problem, const Goal& goal);

// The least k whose lower bound allows the radius. Throws InputError if there is none.
std::size_t proven_min_disks(const Problem& problem, const Goal& goal);

// The smallest layout found that meets the goal, trying problem.k disks and up.
Placement fewest(const Problem& problem, const Goal& goal, Run& run);

// cdcp::fewest_disks for radius − margin. Its messages speak of `radius`.
Cover fewest_disks_within(const Region& region, double radius, double margin,
                          const Options& options);

}  // namespace cdcp::detail
