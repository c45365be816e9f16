// The sites that a layout of one radius can use, for arguments that go site by site. It errs on the
// side of more sites and longer reach, which only weakens a proof.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

struct SitePool {
  // Where the gateways are needed, it leaves out the sites that are too many links from them, for
  // the rule or for a layout with `most_new` new centers.
  SitePool(const Problem& problem, double radius, std::size_t most_new);

  double cover;  // the radius and the length of a link, with a margin for rounding
  double link;
  double range = infinity;    // no covered place is farther from the gateways
  std::vector<Point> fixed;   // gateways first
  std::vector<Point> points;  // of the ground, each once, if it is discrete
  std::uint32_t copies;       // more new centers at one place are of no use
};

}  // namespace cdcp::detail
