// The linear program behind the separator bound: the least Σ x with 0 ≤ x ≤ copies, such that the
// sites of each row add up to its demand. Chambolle and Pock's primal-dual method (2011), restarted
// from its averages, solves it roughly. That is enough, as any weights of the rows are sound.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace cdcp::detail {

struct CoverRow {
  std::vector<std::uint32_t> sites;
  std::uint32_t demand;
  double weight = 0;
};

// Σ demand × weight − copies × Σ max(0, load − 1), where a site's load is the weight of its rows.
double proven_by(std::span<const CoverRow> rows, std::size_t sites, double copies);

// Improves x and the weights. Returns the work that it took, in steps of about a nanosecond.
double improve_cover(std::span<CoverRow> rows, std::vector<double>& x, double copies, int steps);

}  // namespace cdcp::detail
