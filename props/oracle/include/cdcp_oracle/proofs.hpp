// Twins of the solver's bounds that need more than a formula, and the check of a certificate. Like
// the rest of the oracle, they share no code with the solver, and they solve nothing.
#pragma once

#include "cdcp_oracle/oracle.hpp"

namespace cdcp::oracle {

// The gaps of a minimum spanning tree of the parts, widest first, less those of no width.
[[nodiscard]] std::vector<double> straits(const Parts& region);

// For one network of centers in the region: a link or a disk spans the widest strait.
[[nodiscard]] double strait_bound(const Parts& region, double link_ratio);

// Never below the area of the points within `widening` of the region, nor above that for 1.016
// times the widening.
[[nodiscard]] double widened_area(const Parts& region, double widening);

// The most that the widened-area argument can prove for k new centers with this widening.
[[nodiscard]] double widened_bound(const Parts& region, std::size_t k, double link_ratio,
                                   double widening, const Siting& siting = {});

// Whether the witnesses show that k new disks of this radius, less three slacks for the rounding of
// their places, cannot cover the region. If not, says why. `error` adds to the slack.
[[nodiscard]] std::optional<Fault> check_witnesses(const Parts& region,
                                                   std::span<const Witness> witnesses,
                                                   std::size_t k, double radius,
                                                   const Siting& siting = {}, double error = 0);

// The most weight that one disk on allowed ground holds, with `tolerance` to spare in both.
[[nodiscard]] std::uint64_t heaviest_load(const Parts& region, const Siting& siting,
                                          std::span<const Point> points,
                                          const std::vector<std::uint64_t>& weights, double radius,
                                          double tolerance);

// The number of centers that the layers prove one network in the region to need.
[[nodiscard]] std::size_t disks_by_layers(const Parts& region, const Layering& layering,
                                          double radius, double link_ratio);

// Whether a certificate shows that no k new disks of a smaller radius will do. One that is empty
// shows nothing.
[[nodiscard]] std::optional<Fault> check_certificate(const Parts& region,
                                                     const Certificate& certificate, std::size_t k,
                                                     double radius, double link_ratio,
                                                     const Siting& siting = {});

// The same for an answer's lower bound, if it is one of those that need a certificate.
[[nodiscard]] std::optional<Fault> check_certificate(const Parts& region, const Cover& cover);

}  // namespace cdcp::oracle
