// The integer program of a problem at one radius: a 0-1 column for each site, rows that cover, and
// rows that link. It cuts off no layout unless one that is as good remains.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "methods/exact/program.hpp"
#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

struct Question {
  double radius;
  // If this is set, a layout's cost is minus the weight that it covers, in this unit. Otherwise it
  // is the number of new centers, and the problem's share must be covered.
  std::optional<double> weight_unit;
  // Has the last word on each layout that the rows admit: its cost, or nothing if it will not do.
  std::function<std::optional<double>(const Placement&)> judge;
  Branching branching;
};

// A cost that no layout of at most problem.k new centers is below, as minimise() gives it. `gaps`
// keeps the witnesses that were found for the next call.
double least_cost(const Problem& problem, const Question& question, std::vector<Point>& gaps,
                  Run& run);

}  // namespace cdcp::detail
