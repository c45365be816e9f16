#include "cdcp/error.hpp"

#include <fmt/core.h>

namespace cdcp {

InputError::InputError(const std::string& cause, std::optional<Point> place)
    : std::invalid_argument(place ? fmt::format("{} at ({}, {})", cause, place->x, place->y)
                                  : cause),
      cause_length_(cause.size()),
      place_(place) {}

}  // namespace cdcp
