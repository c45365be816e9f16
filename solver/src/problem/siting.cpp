#include "cdcp/siting.hpp"

#include <fmt/format.h>

#include "cdcp/error.hpp"

namespace cdcp {

bool Siting::is_default() const {
  return existing.empty() && gateways.empty() && networks == 1 && allowed == Allowed{} &&
         avoid.empty() && !need_gateways && survive == 0 && backup == 0 && !max_hops && !share &&
         weights.empty();
}

bool Siting::needs_gateways() const {
  return need_gateways || (!gateways.empty() &&
                           (survive > 0 || backup > 0 || max_hops || share || !weights.empty()));
}

std::vector<Site> Siting::sites_in_use(std::span<const std::uint32_t> unused) const {
  std::vector<bool> left_out(gateways.size() + existing.size());
  for (const std::uint32_t index : unused) {
    if (index >= left_out.size()) {
      throw InputError(InputError::Kind::argument,
                       fmt::format("site {} is listed as unused, and only {} sites exist", index,
                                   left_out.size()));
    }
    left_out[index] = true;
  }
  std::vector<Site> sites;
  for (std::size_t i = 0; i < left_out.size(); ++i) {
    if (left_out[i]) continue;
    sites.push_back(i < gateways.size() ? gateways[i] : existing[i - gateways.size()]);
  }
  return sites;
}

}  // namespace cdcp
