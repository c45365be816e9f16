// The one way from a problem and a layout to a verdict, in the user's coordinates.
#pragma once

#include <optional>
#include <span>

#include "problem/model.hpp"

namespace cdcp::detail {

struct Layout {
  std::span<const Point> centers;  // the existing sites in use, and then the new ones
  std::span<const std::uint32_t> unused;
  double link_ratio;
};

struct Judging {
  std::optional<double> radius;  // or else the one that the layout needs
  unsigned threads;
  bool in_plane = false;  // takes the plane's lengths, which is quicker and never passes more
  bool by_hops = false;   // Verdict::links leads to the gateways by the fewest hops
  bool analyses = true;   // under the options that have an analysis unasked
  std::optional<double> share = std::nullopt;  // in place of the model's
};

// Of just these centers.
Verdict evaluate(const Model& model, const Layout& layout, const Judging& judging);

// Of new centers, with the existing sites that they can use.
Verdict verify(const Model& model, std::span<const Point> centers, double link_ratio,
               const Judging& judging);

// Of an answer, with its own links and its own choice of sites. With `try_plane`, one that passes
// in the plane is not measured again.
Verdict verify(const Model& model, const Cover& cover, unsigned threads, bool try_plane);

// verify(…).ok(), by the quickest way that settles it.
bool confirm(const Model& model, const Cover& cover, unsigned threads);

}  // namespace cdcp::detail
