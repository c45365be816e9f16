#include "command.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

#include "cdcp/io.hpp"

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// Helpers such as Python's resource tracker end by themselves just after their parent.
constexpr Seconds grace{2};

[[noreturn]] void fail(const std::string& what, int code = errno) {
  throw std::system_error(code, std::generic_category(), what);
}

volatile std::sig_atomic_t interruption = 0;

// Holds back the signals that would end this process until there is nothing left to tidy up.
class DeferredSignals {
 public:
  DeferredSignals() {
    for (std::size_t i = 0; i < signals.size(); ++i) {
      before_[i] = std::signal(signals[i], [](int number) { interruption = number; });
      if (before_[i] == SIG_IGN) std::signal(signals[i], SIG_IGN);
    }
  }
  DeferredSignals(const DeferredSignals&) = delete;
  ~DeferredSignals() {
    for (std::size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], before_[i]);
    if (interruption != 0) std::raise(interruption);
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP};
  std::array<void (*)(int), signals.size()> before_{};
};

// It also takes any files that the solver writes beside the region's.
class ScratchFolder {
 public:
  ScratchFolder() : folder_(fs::temp_directory_path() / "cdcp-XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) fail("cannot create " + folder_);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }
  [[nodiscard]] std::string path(const File& file) const { return folder_ + "/" + file.name; }
  void write(const File& file) const {
    if (!(std::ofstream(path(file)) << file.text << std::flush)) fail("cannot write " + path(file));
  }

 private:
  std::string folder_;
};

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) fail("cannot open a pipe");
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  Pipe(const Pipe&) = delete;
  ~Pipe() {
    close_end(0);
    close_end(1);
  }
  [[nodiscard]] int reader() const { return ends_[0]; }  // −1 once it has been read to its end
  [[nodiscard]] int writer() const { return ends_[1]; }
  void close_writer() { close_end(1); }

  // Appends what is waiting, if anything is.
  bool read_into(std::string& text) {
    if (reader() < 0) return false;
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(reader(), buffer.data(), buffer.size());
    if (count == 0) close_end(0);
    if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    return count > 0;
  }

 private:
  void close_end(std::size_t end) {
    if (ends_[end] >= 0) close(std::exchange(ends_[end], -1));
  }
  std::array<int, 2> ends_{};
};

// This process's environment, with `variables` in place of any of the same names.
std::vector<char*> environment_with(std::vector<std::string>& variables) {
  std::vector<char*> all;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto replaces = [&](std::string_view variable) {
      return std::string_view(*entry).starts_with(variable.substr(0, variable.find('=') + 1));
    };
    if (std::none_of(variables.begin(), variables.end(), replaces)) all.push_back(*entry);
  }
  for (std::string& variable : variables) all.push_back(variable.data());
  all.push_back(nullptr);
  return all;
}

pid_t start(std::string script, std::string file, std::string argument,
            std::vector<std::string> variables, Pipe& out, Pipe& err) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, out.writer(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.writer(), STDERR_FILENO);
  // In a process group of its own, a solver that signals its group cannot reach the harness.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  char* words[] = {shell.data(), flag.data(),     script.data(), shell.data(),
                   file.data(),  argument.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, words[0], &actions, &attributes, words,
                                environment_with(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) fail("cannot start /bin/sh", error);
  out.close_writer();
  err.close_writer();
  return child;
}

pid_t parent_of(const fs::path& process) {
  std::ifstream status(process / "status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("PPid:")) return std::stoi(line.substr(5));
  }
  return 0;
}

// Orphans become this process's children, even if they left the solver's process group.
void kill_descendants() {
  for (pid_t reaped = 0; reaped >= 0; reaped = waitpid(-1, nullptr, WNOHANG)) {
    if (reaped > 0) continue;
    for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
      const pid_t process = std::atoi(entry.path().filename().c_str());
      if (process > 0 && parent_of(entry) == getpid()) kill(process, SIGKILL);
    }
    usleep(1000);
  }
}

}  // namespace

Finished run_command(const std::string& command, const std::vector<File>& files,
                     const std::string& argument, double timeout,
                     const std::vector<std::string>& variables) {
  const DeferredSignals deferred;
  const ScratchFolder folder;
  for (const File& file : files) folder.write(file);
  if (prctl(PR_SET_CHILD_SUBREAPER, 1) != 0) fail("cannot adopt the solver's orphans");
  Pipe out;
  Pipe err;
  const auto started = Clock::now();
  const pid_t shell =
      start(command + " \"$@\"", folder.path(files.at(0)), argument, variables, out, err);

  Finished finished;
  auto deadline = Clock::now() + Seconds(timeout);
  bool exited = false;
  bool alone = false;
  // The end of the pipes proves nothing: a solver may close them and hang, or hand them on.
  for (useconds_t pause = 50;;) {
    while (!alone) {
      int status = 0;
      const pid_t reaped = waitpid(-1, &status, WNOHANG);
      if (reaped == 0) break;
      alone = reaped < 0;
      if (reaped != shell) continue;
      exited = true;
      finished.status = status;
      finished.seconds = Seconds(Clock::now() - started).count();
      deadline = Clock::now() + grace;
    }
    const bool more_output = out.read_into(finished.output);
    const bool more_errors = err.read_into(finished.errors);
    if (finished.errors.size() > kept_errors) {
      finished.errors.erase(0, finished.errors.size() - kept_errors);
    }
    const bool idle = !more_output && !more_errors;
    if (alone && idle) return finished;
    if (finished.output.size() > max_output) {
      finished.end = Finished::End::flooded;
      break;
    }
    if (interruption != 0 || Clock::now() > deadline) {
      finished.end = exited ? Finished::End::left_children : Finished::End::timed_out;
      break;
    }
    if (!idle) continue;
    if (out.reader() < 0 && err.reader() < 0) {
      usleep(pause = std::min<useconds_t>(2 * pause, 10'000));
    } else {
      pollfd waiting[] = {{out.reader(), POLLIN, 0}, {err.reader(), POLLIN, 0}};
      poll(waiting, 2, 20);
    }
  }
  if (!exited) kill(-shell, SIGKILL);
  kill_descendants();
  return finished;
}

LastWords last_words(std::string_view errors) {
  errors = errors.substr(0, errors.find_last_not_of(" \r\n") + 1);
  if (errors.empty()) return {};
  constexpr std::size_t longest = 400;
  const auto line_at = [&](std::size_t at) {
    const std::size_t begin = errors.rfind('\n', at) + 1;
    return printable(errors.substr(begin, std::min(errors.find('\n', at) - begin, longest)));
  };
  // In order of trust. The first two are followed by a long report, and by its summary.
  for (const std::string_view mark : {"Sanitizer: ", ": runtime error: ", "Assertion `",
                                      "Assertion '", "panicked at", "  what():  "}) {
    const std::size_t at = errors.find(mark);
    if (at == std::string_view::npos || line_at(at).starts_with("SUMMARY")) continue;
    const std::size_t summary = errors.find("SUMMARY: ", at);
    const std::string cause = line_at(summary == std::string_view::npos ? at : summary);
    return {"; it said: " + line_at(at) + (cause == line_at(at) ? "" : "; " + cause), cause};
  }
  // Most languages end on the line that names the error.
  return {"; its last words: " +
              printable(errors.substr(errors.size() - std::min(errors.size(), longest))),
          line_at(errors.size() - 1)};
}

std::string describe_status(int status) {
  if (WIFSIGNALED(status)) {
    return fmt::format("was killed by signal {} ({})", WTERMSIG(status),
                       strsignal(WTERMSIG(status)));
  }
  return fmt::format("exited with status {}", WEXITSTATUS(status));
}

}  // namespace cdcp::props
