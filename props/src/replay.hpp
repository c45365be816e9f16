// How a saved failure is checked again.
#pragma once

#include "session.hpp"

namespace cdcp::props {

// For the shell, from any folder of this machine; or for a callable, in C++.
[[nodiscard]] std::string replay_command(const Settings& settings,
                                         const std::filesystem::path& folder);

// Writes replay.sh, which holds no absolute path but those in the solver's own command.
void write_replay_script(const Settings& settings, const std::filesystem::path& folder);

}  // namespace cdcp::props
