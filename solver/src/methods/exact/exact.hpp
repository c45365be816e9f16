// Method::exact: it takes the search's answer, and either betters it or proves that nothing does.
// When the run is stopped, it returns the best answer so far with the bound so far.
#pragma once

#include <functional>

#include "methods/fewest.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

// Throws InputError unless GLPK is there, and the problem is of a kind and size that it takes.
void check_exact(const Model& model, bool seeks_share);

// The two halves of any other method.
struct Steps {
  std::function<Placement()> search;       // it may throw InputError, having found no layout
  std::function<Cover(Placement)> finish;  // measures a layout, and proves what it can
};

Cover least_radius_exactly(const Model& model, std::size_t k, const Steps& steps, Run& run);
Cover fewest_exactly(const Model& model, const Goal& goal, const Steps& steps, Run& run);
Cover most_covered_exactly(const Model& model, std::size_t k, const Goal& goal, const Steps& steps,
                           Run& run);

}  // namespace cdcp::detail
