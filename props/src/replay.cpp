#include "replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <iomanip>
#include <sstream>

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;

std::string quoted_word(const std::string& word) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("/._-+").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + "'";
}

// `folder` is quoted already.
std::string command_line(const Settings& settings, const std::vector<std::string>& launcher,
                         const std::string& folder) {
  std::string line;
  for (const std::string& word : launcher) line += quoted_word(word) + " ";
  line += "--replay " + folder;
  if (settings.plan.timeout != Plan().timeout)
    line += fmt::format(" --timeout {}", settings.plan.timeout);
  if (settings.solver && !settings.solver->callable)
    line += " --solver " + quoted_word(settings.solver->command);
  return line;
}

}  // namespace

std::string replay_command(const Settings& settings, const fs::path& folder) {
  if (settings.solver && settings.solver->callable) {
    std::ostringstream call;
    call << "cdcp::testing::check(solver, {.replay = " << std::quoted(folder.string()) << "})";
    return call.str();
  }
  // The solver's command may name files relative to here.
  return (settings.solver ? "cd " + quoted_word(fs::current_path()) + " && " : "") +
         command_line(settings, settings.launcher, quoted_word(folder));
}

void write_replay_script(const Settings& settings, const fs::path& folder) {
  std::string script = R"sh(#!/bin/sh
# Checks this case again. Its paths start from the folder in which the failure was found.
saved=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd -P)
)sh";
  // Until it is moved, the script can tell where that was.
  if (const fs::path below = fs::relative(folder); !below.empty() && *below.begin() != "..") {
    script += fmt::format(R"sh(case $saved in */{0}) cd "${{saved%{0}}}" || exit 2 ;; esac)sh"
                          "\n",
                          quoted_word(below));
  }
  script +=
      "exec " + command_line(settings, settings.portable_launcher, "\"$saved\"") + " \"$@\"\n";
  write_file(folder / "replay.sh", script);
  fs::permissions(folder / "replay.sh", fs::perms::owner_exec, fs::perm_options::add);
}

}  // namespace cdcp::props
