#include "worker.hpp"

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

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

}  // namespace

Worker::Worker(const std::function<Outcome()>& work) : file_(std::tmpfile()) {
  if (file_ == nullptr) throw std::system_error(errno, std::generic_category(), "temporary file");
  std::fflush(nullptr);
  const pid_t parent = getpid();
  child_ = fork();
  if (child_ < 0) throw std::system_error(errno, std::generic_category(), "cannot fork");
  if (child_ > 0) return;

  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(1);
  const rlimit no_core_files{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_files);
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
    return {.faults = {{std::string(no_hang.name), "the case passed the timeout"}}};
  }
  std::rewind(file_);
  std::string error;
  Outcome outcome;
  if (*status_ != 0 || !Channel(file_, false).carry(error, outcome)) {
    return {.faults = {{std::string(no_crash.name), "the process " + describe_status(*status_)}}};
  }
  if (!error.empty()) throw std::runtime_error(error);
  return outcome;
}

}  // namespace cdcp::props
