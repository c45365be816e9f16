#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>

namespace cdcp::detail {

// Resolves 0 to one thread for each core.
unsigned thread_count(unsigned threads);

// Runs task(0) … task(count − 1) in any order on at most `threads` threads, the caller's among
// them; 0 is one for each core. The first exception is rethrown once all of them have stopped.
void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t)>& task);

// Below this many points, starting threads costs more than they save.
inline unsigned threads_for(std::size_t points, unsigned threads) {
  return points < 20'000 ? 1 : threads;
}

// Calls visit(chunk) for pieces whose bounds do not depend on the number of threads.
template <class T, class Visit>
void for_each_chunk(std::span<T> items, unsigned threads, Visit visit) {
  constexpr std::size_t size = 1U << 16U;
  parallel_for((items.size() + size - 1) / size, threads_for(items.size(), threads),
               [&](std::size_t i) {
                 visit(items.subspan(i * size, std::min(size, items.size() - i * size)));
               });
}

}  // namespace cdcp::detail
