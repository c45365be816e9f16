// Writes long lists of numbers, several times quicker than Sink::print() and to the same text.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "io/write/writers.hpp"

namespace cdcp::io {

// What is put in passes on to the sink in large pieces, and the rest at finish().
class RowWriter {
 public:
  explicit RowWriter(Sink& out) : out_(out) {}
  RowWriter(const RowWriter&) = delete;

  template <std::size_t size>
  RowWriter& text(const char (&literal)[size]) {
    static_assert(size <= longest);
    at_ = std::copy_n(literal, size - 1, room());
    return *this;
  }
  // As "{:<width}" and "{:>width}" would. No width may be above 24.
  RowWriter& number(double value, std::size_t width = 0);
  RowWriter& index(std::size_t value, std::size_t width = 0);

  void finish();

 private:
  static constexpr std::ptrdiff_t longest = 32;

  char* room() {
    if (buffer_.data() + buffer_.size() - at_ < longest) finish();
    return at_;
  }

  Sink& out_;
  std::array<char, 1U << 15U> buffer_;
  char* at_ = buffer_.data();
};

}  // namespace cdcp::io
