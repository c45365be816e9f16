// Writes into an answer what can be proven about it: the quick bounds, and then layers and weighted
// witnesses as far as the effort pays for them. The result does not depend on the threads.
#pragma once

#include <functional>

#include "cdcp/solve.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct ProofEffort {
  double effort;                         // as Options::effort; 0 gives the quick bounds alone
  std::function<bool()> stop = nullptr;  // polled now and then
};

// Sets lower_bound, bound and certificate, for problem.k new centers. `reached` is the layout's
// radius in the local frame. If the cover has a bound already, it stays unless it is beaten.
void prove_radius(const Problem& problem, double reached, const ProofEffort& effort, Cover& cover);

// Raises min_disks, which must be set, if it can, and then sets count_certificate. `radius` is the
// one that was asked for, in the local frame, and problem.k new centers reach it.
void prove_count(const Problem& problem, double radius, const ProofEffort& effort, Cover& cover);

// The number of new centers that a count_certificate proves a radius to need. Both are in world
// coordinates, and the certificate may have been made for another radius.
std::size_t certified_count(const Problem& problem, Certificate certificate, double radius);

// Changes the coordinates of a certificate's places.
template <class Map>
void map_places(Certificate& certificate, Map map) {
  for (Witness& witness : certificate.witnesses) witness.place = map(witness.place);
  if (certificate.layering.cells > 0) certificate.layering.root = map(certificate.layering.root);
}

}  // namespace cdcp::detail
