#include "cdcp_oracle/proofs.hpp"
#include "text.hpp"

namespace cdcp::oracle {

std::optional<Fault> check_certificate(const Parts& region, const Certificate& certificate,
                                       std::size_t k, double radius, double link_ratio,
                                       const Siting& siting) {
  if (certificate.widening > 0) {
    const double most = widened_bound(region, k, link_ratio, certificate.widening, siting);
    if (radius <= most + slack(region, most)) return std::nullopt;
    return Fault{Promise::lower_bound,
                 text("the widened area proves at most ", most, ", not ", radius)};
  }
  if (certificate.layering.cells == 0) {
    return check_witnesses(region, certificate.witnesses, k, radius, siting);
  }
  if (!siting.existing.empty() || !siting.gateways.empty() || siting.networks != 1 ||
      !(siting.allowed == Allowed{})) {
    return Fault{Promise::lower_bound, "layers prove nothing under this siting"};
  }
  const std::size_t needed = disks_by_layers(region, certificate.layering, radius, link_ratio);
  if (needed > k) return std::nullopt;
  return Fault{Promise::lower_bound, text("the layers prove only ", needed, " disks of radius ",
                                          radius, " to be needed, and not ", k + 1)};
}

std::optional<Fault> check_certificate(const Parts& region, const Cover& cover) {
  if (cover.bound != "widened area" && cover.bound != "witnesses" && cover.bound != "layers")
    return std::nullopt;
  return check_certificate(region, cover.certificate, cover.centers.size() - cover.existing,
                           cover.lower_bound, cover.link_ratio, cover.siting);
}

}  // namespace cdcp::oracle
