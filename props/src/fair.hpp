// The library's part in setting an outside solver a case with siting, or in longitude and latitude.
#pragma once

#include "case.hpp"
#include "family/trial.hpp"

namespace cdcp::props {

// The case as the library and the oracle take it, with a quick answer, which shows that there is
// one. Throws std::runtime_error, with the reason, if there is none.
[[nodiscard]] Trial quick_trial(const Case& input);

// Throws std::runtime_error if the case has_rules(), under which a bare layout cannot be judged.
void refuse_rules(const Case& input);

}  // namespace cdcp::props
