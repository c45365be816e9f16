#include "worker.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <stdexcept>
#include <system_error>

#include "command.hpp"
#include "subject.hpp"

namespace cdcp::props {
namespace {

// Both ends are the same program, so values cross as their bytes. One function lists the fields
// for both directions.
class Channel {
 public:
  Channel(std::FILE* file, bool sending) : file_(file), sending_(sending) {}

  [[nodiscard]] bool carry(std::string& error, Outcome& outcome) {
    items(error);
    resize(outcome.faults);
    for (Fault& fault : outcome.faults) {
      items(fault.property);
      items(fault.message);
      items(fault.cause);
      bytes(&fault.place, sizeof fault.place);
    }
    items(outcome.centers);
    items(outcome.answer);
    items(outcome.errors);
    bytes(&outcome.radius, sizeof outcome.radius);
    return whole_ && (!sending_ || std::fflush(file_) == 0);
  }

 private:
  void bytes(void* data, std::size_t size) {
    if (size == 0 || !whole_) return;
    whole_ = (sending_ ? std::fwrite(data, size, 1, file_) : std::fread(data, size, 1, file_)) == 1;
  }

  template <typename List>
  void resize(List& list) {
    std::size_t size = list.size();
    bytes(&size, sizeof size);
    if (whole_) list.resize(size);
  }

  template <typename List>
  void items(List& list) {
    resize(list);
    bytes(list.data(), list.size() * sizeof(typename List::value_type));
  }

  std::FILE* file_;
  bool sending_;
  bool whole_ = true;
};

std::string end_of(std::FILE* file) {
  const off_t size = lseek(fileno(file), 0, SEEK_END);
  std::string text(std::min(static_cast<std::size_t>(size), kept_errors), '\0');
  const ssize_t count =
      pread(fileno(file), text.data(), text.size(), size - static_cast<off_t>(text.size()));
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return text;
}

}  // namespace

void end_after(double seconds) {
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(seconds);
  timer.it_value.tv_usec = static_cast<suseconds_t>(1e6 * (seconds - std::floor(seconds)));
  std::signal(SIGALRM, SIG_DFL);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void Worker::forget_errors() { std::ignore = ftruncate(STDERR_FILENO, 0); }

Worker::Worker(const std::function<Outcome()>& work)
    : file_(std::tmpfile()), errors_(std::tmpfile()) {
  if (file_ == nullptr || errors_ == nullptr)
    throw std::system_error(errno, std::generic_category(), "temporary file");
  std::fflush(nullptr);
  const pid_t parent = getpid();
  child_ = fork();
  if (child_ < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
  if (child_ > 0) return;

  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
  const rlimit no_core_files{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_files);
  dup2(fileno(errors_), STDERR_FILENO);
  fcntl(STDERR_FILENO, F_SETFL, O_APPEND);
  std::string error;
  Outcome outcome;
  try {
    outcome = work();
  } catch (const std::exception& caught) {
    error = caught.what();
  }
  _exit(Channel(file_, true).carry(error, outcome) ? 0 : 1);
}

Worker::~Worker() {
  if (!done()) {
    kill(child_, SIGTERM);
    waitpid(child_, nullptr, 0);
  }
  std::fclose(file_);
  std::fclose(errors_);
}

bool Worker::done() {
  if (int status = 0; !status_ && waitpid(child_, &status, WNOHANG) == child_) status_ = status;
  return status_.has_value();
}

Outcome Worker::result() {
  if (int status = 0; !status_) {
    if (waitpid(child_, &status, 0) < 0) throw std::system_error(errno, std::generic_category());
    status_ = status;
  }
  if (WIFSIGNALED(*status_) && WTERMSIG(*status_) == SIGALRM) {
    return {.faults = {{std::string(no_hang.name), "the case passed the timeout"}},
            .errors = end_of(errors_)};
  }
  std::rewind(file_);
  std::string error;
  Outcome outcome;
  if (*status_ != 0 || !Channel(file_, false).carry(error, outcome)) {
    const std::string errors = end_of(errors_);
    const LastWords words = last_words(errors);
    const std::string ending = "the process " + describe_status(*status_);
    return {.faults = {{std::string(no_crash.name), ending + words.quoted, std::nullopt,
                        ending + " " + words.cause}},
            .errors = errors};
  }
  if (!error.empty()) throw std::runtime_error(error);
  if (!outcome.faults.empty() && outcome.errors.empty()) outcome.errors = end_of(errors_);
  return outcome;
}

}  // namespace cdcp::props
