#include "cdcp/error.hpp"

#include <fmt/format.h>

namespace cdcp {

InputError::InputError(const std::string& cause, std::optional<Point> place)
    : InputError(Kind::other, cause, place) {}

InputError::InputError(Kind kind, const std::string& cause, std::optional<Point> place)
    : std::invalid_argument(place ? fmt::format("{} at ({}, {})", cause, place->x, place->y)
                                  : cause),
      kind_(kind),
      cause_length_(cause.size()),
      place_(place) {}

}  // namespace cdcp
