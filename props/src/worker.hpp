// Child processes, so that a crash or a hang is one more failure to shrink and save.
#pragma once

#include <sys/mman.h>
#include <sys/types.h>

#include <cstdio>
#include <functional>
#include <memory>
#include <new>

#include "case.hpp"

namespace cdcp::props {

// A value that the workers started after it can see and change.
template <typename Value>
[[nodiscard]] std::shared_ptr<Value> make_shared_with_workers() {
  static_assert(std::is_trivially_destructible_v<Value>);
  void* memory =
      mmap(nullptr, sizeof(Value), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) Value{}, [](Value* value) { munmap(value, sizeof(Value)); }};
}

// Ends this process with SIGALRM after that time. 0 takes the alarm back.
void end_after(double seconds);

class Worker {
 public:
  // Starts `work` in a child process, which ends if this one does.
  explicit Worker(const std::function<Outcome()>& work);
  Worker(const Worker&) = delete;
  ~Worker();

  [[nodiscard]] bool done();

  // In a worker, drops what it has written to standard error so far.
  static void forget_errors();

  // Waits for what `work` returned, without `checked` and `ratio`. Death by SIGALRM is a no-hang
  // fault, and any other is a no-crash fault. An exception is the harness's own, and is rethrown.
  [[nodiscard]] Outcome result();

 private:
  std::FILE* file_;
  std::FILE* errors_;
  pid_t child_ = 0;
  std::optional<int> status_;
};

}  // namespace cdcp::props
