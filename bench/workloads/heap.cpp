#include "workloads/heap.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

namespace {

std::atomic<bool> metering = false;
std::atomic<std::ptrdiff_t> held = 0;
std::atomic<std::ptrdiff_t> peak = 0;

// Each block starts with its size, in a header that keeps the rest aligned.
constexpr std::size_t plain = alignof(std::max_align_t);

void meter(std::ptrdiff_t change) {
  if (!metering.load(std::memory_order_relaxed)) return;
  const std::ptrdiff_t now = held += change;
  std::ptrdiff_t most = peak;
  while (now > most && !peak.compare_exchange_weak(most, now)) {
  }
}

void* allocate(std::size_t size, std::size_t alignment) {
  const std::size_t header = std::max(alignment, plain);
  void* block = header == plain ? std::malloc(header + size)
                                : std::aligned_alloc(header, (size / header + 2) * header);
  if (block == nullptr) throw std::bad_alloc();
  std::memcpy(block, &size, sizeof size);
  meter(static_cast<std::ptrdiff_t>(size));
  return static_cast<char*>(block) + header;
}

void release(void* memory, std::size_t alignment) {
  if (memory == nullptr) return;
  void* block = static_cast<char*>(memory) - std::max(alignment, plain);
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  meter(-static_cast<std::ptrdiff_t>(size));
  std::free(block);
}

}  // namespace

// The standard library's array and nothrow forms call these.
void* operator new(std::size_t size) { return allocate(size, plain); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return allocate(size, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory) noexcept { release(memory, plain); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { release(memory, plain); }
void operator delete(void* memory, std::align_val_t alignment) noexcept {
  release(memory, static_cast<std::size_t>(alignment));
}
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t alignment) noexcept {
  release(memory, static_cast<std::size_t>(alignment));
}

std::size_t cdcp::bench::peak_heap_bytes(const std::function<void()>& work) {
  held = 0;
  peak = 0;
  metering = true;
  work();
  metering = false;
  return static_cast<std::size_t>(peak.load());
}
