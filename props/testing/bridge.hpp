// Between the types of cdcp::testing and those of the properties.
#pragma once

#include "cdcp/testing.hpp"
#include "session.hpp"

namespace cdcp::testing {

[[nodiscard]] Case as_given(const props::Case& input);
[[nodiscard]] props::Reply as_reply(Answer answer);

// Both throw std::invalid_argument, naming the setting that is out of range.
[[nodiscard]] props::Scope scope_of(const Settings& settings);
[[nodiscard]] props::Settings session_of(const Solver& solver, const Settings& settings);

}  // namespace cdcp::testing
