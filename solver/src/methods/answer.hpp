// From a problem to an answer with its proofs, in the user's coordinates.
#pragma once

#include "methods/fewest.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

// These do what the public functions of their names do, under the model's own siting.
Cover solve(const Model& model, std::size_t k, const Options& options);
Cover fewest_disks(const Model& model, const Asked& asked, const Options& options);
Cover most_covered(const Model& model, std::size_t k, double radius, const Options& options);
Cover reachable(const Model& model, double radius, double link_ratio);
double lower_bound(const Model& model, std::size_t k, double link_ratio);

// Replaces what an answer proves by the model's bounds that need no search. With a radius, that
// goes for its count too.
void prove_quickly(const Model& model, std::optional<double> radius, Cover& cover);

}  // namespace cdcp::detail
