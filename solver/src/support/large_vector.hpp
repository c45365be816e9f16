#pragma once

#include <cstddef>
#include <vector>

namespace cdcp::detail {

// A hint, where the system takes it, to back untouched memory with huge pages.
void prefer_huge_pages(void* start, std::size_t bytes);

// An empty vector with room for `count` items. At a million centers, faults on ordinary pages would
// take a third of the time.
template <class T>
std::vector<T> large_vector(std::size_t count) {
  std::vector<T> items;
  items.reserve(count);
  prefer_huge_pages(items.data(), count * sizeof(T));
  return items;
}

template <class T>
std::vector<T> large_vector(std::size_t count, const T& value) {
  std::vector<T> items = large_vector<T>(count);
  items.resize(count, value);
  return items;
}

}  // namespace cdcp::detail
