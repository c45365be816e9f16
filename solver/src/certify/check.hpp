// Checks an answer's bounds by its certificates, with no search. docs/certificates.md has the
// rules.
#pragma once

#include <string_view>

#include "cdcp/solve.hpp"
#include "problem/model.hpp"

namespace cdcp::detail {

// The arguments that rest on a certificate with a radius.
inline constexpr std::string_view by_layers = "layers";
inline constexpr std::string_view by_witnesses = "witnesses";
inline constexpr std::string_view by_separators = "separators";
inline constexpr std::string_view by_multipliers = "multipliers";

// Whether such an argument shows that problem.k new centers are too few at its radius in the plane.
// The certificate is in the user's coordinates, and the problem is that of a Bounds.
ProofCheck check_argument(const Problem& problem, std::string_view kind,
                          const Certificate& certificate);

// The radius in the plane that a bound on the share must allow for. `radius` is local and true.
double share_radius_in_plane(const Model& model, const Problem& problem, double radius);
// The bound on the share by area, at that radius.
double share_by_area(const Problem& problem, double plane_radius);

ProofCheck check_proofs(const Model& model, const Cover& claims);

}  // namespace cdcp::detail
