// The units of length that people write.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cdcp/job.hpp"

namespace cdcp::io {

// The metres in a unit, by its symbol or its name, in any case.
std::optional<double> metres_in(std::string_view unit);
// The symbol that metres_in() reads back, such as "ftUS", or else "0.201166 m".
std::string unit_of(double metres);
// A finite number that is not negative, with or without a unit.
std::optional<Length> to_length(std::string_view text);

}  // namespace cdcp::io
