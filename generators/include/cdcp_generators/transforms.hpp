// Ways to disguise a region. Each moves a vertex by at most about one ulp from its true image, so
// a convex ring stays convex within the solver's 8 ulp after any one pass through all of them.
#pragma once

#include <cstddef>

#include "cdcp_generators/families.hpp"

namespace cdcp::generators {

// Calls `change` with every ring, and returns the result.
template <typename Change>
[[nodiscard]] Parts with_rings(Parts parts, Change change) {
  for (Polygon& part : parts) {
    change(part.outer);
    for (Ring& hole : part.holes) change(hole);
  }
  return parts;
}

// Replaces every vertex by its image.
template <typename Image>
[[nodiscard]] Parts mapped(Parts parts, Image image) {
  return with_rings(std::move(parts), [&](Ring& ring) {
    for (Point& vertex : ring) vertex = image(vertex);
  });
}

// About the origin, by an angle in whole turns. Quarter turns are exact.
[[nodiscard]] Parts turned(Parts parts, double turns);
[[nodiscard]] Parts scaled(Parts parts, double factor);
// Divides every y by `aspect`.
[[nodiscard]] Parts squeezed(Parts parts, double aspect);
[[nodiscard]] Parts moved(Parts parts, Point offset);
// Negates every x, which also changes the winding.
[[nodiscard]] Parts mirrored(Parts parts);

// These leave the set of points alone.
[[nodiscard]] Parts reversed(Parts parts);
[[nodiscard]] Parts restarted(Parts parts, std::size_t first);
[[nodiscard]] Parts closed(Parts parts);
// Adds `count` vertices: repeats, and points along the sides, some of them very near a corner.
[[nodiscard]] Parts roughened(Parts parts, std::size_t count, Random& random);

}  // namespace cdcp::generators
