#include "io/write/row_writer.hpp"

#include <fmt/compile.h>

#include <cstring>

namespace cdcp::io {

RowWriter& RowWriter::number(double value, std::size_t width) {
  char* const start = room();
  std::memset(start, ' ', longest);
  at_ = std::max(fmt::format_to(start, FMT_COMPILE("{}"), value), start + width);
  return *this;
}

RowWriter& RowWriter::index(std::size_t value, std::size_t width) {
  char* const start = room();
  std::memset(start, ' ', longest);
  const fmt::format_int digits(value);
  at_ = start + std::max(width, digits.size());
  std::memcpy(at_ - digits.size(), digits.data(), digits.size());
  return *this;
}

void RowWriter::finish() {
  out_.print("{}", std::string_view(buffer_.data(), at_));
  at_ = buffer_.data();
}

}  // namespace cdcp::io
