#include "certify/arguments.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cdcp/error.hpp"

namespace cdcp::detail {

void check_count(std::size_t k) {
  if (k == 0) throw InputError(InputError::Kind::argument, "K is 0: at least one center is needed");
  if (k > max_disks)
    throw InputError(InputError::Kind::limit,
                     fmt::format("K is {}, and the limit is {}", k, max_disks));
}

void check_link_ratio(double link_ratio) {
  if (link_ratio >= min_link_ratio && link_ratio <= max_link_ratio) return;
  throw InputError(InputError::Kind::argument,
                   fmt::format("the link ratio is {}, and must be from {} to {}", link_ratio,
                               min_link_ratio, max_link_ratio));
}

void check_radius(double radius) {
  if (std::isfinite(radius) && radius >= 0) return;
  throw InputError(InputError::Kind::argument,
                   fmt::format("the radius is {}, and must be finite and not negative", radius));
}

}  // namespace cdcp::detail
