#include "certify/covering_program.hpp"

#include <algorithm>

namespace cdcp::detail {
namespace {

constexpr int steps_per_restart = 50;
constexpr double primal_pace = 1;

}  // namespace

double proven_by(std::span<const CoverRow> rows, std::size_t sites, double copies) {
  std::vector<double> loads(sites);
  double sum = 0;
  for (const CoverRow& row : rows) {
    sum += row.demand * row.weight;
    for (const std::uint32_t j : row.sites) loads[j] += row.weight;
  }
  for (const double load : loads) sum -= copies * std::max(0.0, load - 1);
  return sum;
}

double improve_cover(std::span<CoverRow> rows, std::vector<double>& x, double copies, int steps) {
  std::vector<double> paces(x.size(), 1);
  std::size_t entries = 0;
  for (const CoverRow& row : rows) {
    for (const std::uint32_t j : row.sites) paces[j] += 1;
    entries += row.sites.size();
  }
  for (double& pace : paces) pace = primal_pace / pace;
  std::vector<double> loads(x.size());
  for (int done = 0; done < steps; done += steps_per_restart) {
    std::vector<double> ahead = x;
    std::vector<double> mean_x(x.size());
    std::vector<double> mean_weights(rows.size());
    for (int step = 0; step < steps_per_restart; ++step) {
      std::fill(loads.begin(), loads.end(), 0);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        CoverRow& row = rows[i];
        double lack = row.demand;
        for (const std::uint32_t j : row.sites) lack -= ahead[j];
        const auto size = static_cast<double>(std::max<std::size_t>(row.sites.size(), 1));
        row.weight = std::max(0.0, row.weight + lack / (primal_pace * size));
        if (row.weight == 0) continue;
        mean_weights[i] += row.weight / steps_per_restart;
        for (const std::uint32_t j : row.sites) loads[j] += row.weight;
      }
      for (std::size_t j = 0; j < x.size(); ++j) {
        const double next = std::clamp(x[j] + paces[j] * (loads[j] - 1), 0.0, copies);
        ahead[j] = 2 * next - x[j];
        x[j] = next;
        mean_x[j] += next / steps_per_restart;
      }
    }
    x = std::move(mean_x);
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i].weight = mean_weights[i];
  }
  return steps * static_cast<double>(entries + 10 * rows.size() + 3 * x.size());
}

}  // namespace cdcp::detail
