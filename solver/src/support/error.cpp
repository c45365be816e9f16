#include "cdcp/error.hpp"

#include <fmt/format.h>
#include "support/assertion.hpp"

namespace cdcp {

InputError::InputError(const std::string& cause, std::optional<Point> place)
    : InputError(Kind::other, cause, place) {}

InputError::InputError(Kind kind, const std::string& cause, std::optional<Point> place)
    : std::invalid_argument(place ? fmt::format("{} at ({}, {})", cause, place->x, place->y)
                                  : cause),
      kind_(kind),
      cause_length_(cause.size()),
      place_(place) {}

void detail::assertion_failed(const char* claim, const char* file, int line) {
  const std::string_view path = file;
  throw std::logic_error(
      fmt::format("{}:{}: false: {}", path.substr(path.rfind('/') + 1), line, claim));
}

}  // namespace cdcp
