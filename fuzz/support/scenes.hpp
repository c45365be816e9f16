// Decodes bytes into a case with every siting option, or none, on a coarse grid, in the plane or on
// the Earth. Sites coincide, sides are shared, and polygons collapse to lines and points.
#pragma once

#include "cdcp/lonlat.hpp"
#include "cdcp_generators/siting.hpp"
#include "support/request.hpp"

namespace cdcp::fuzz {

inline constexpr int gateways_layout = 1;  // adds need_gateways
inline constexpr int rules_layout =
    2;  // adds survive, max_hops, backup, share, a budget and weights

struct SitedCase {
  Request request;
  generators::Scene scene;
  std::optional<Sides> sides;
};

// Takes the rest of the input.
[[nodiscard]] SitedCase decode_sited_case(Bytes& bytes, int layout);

[[nodiscard]] std::string to_text(const SitedCase& input);

}  // namespace cdcp::fuzz
