// Reads a fuzzer's input from front to back. Past the end every byte is zero, and zero always
// decodes to the plainest choice, so minimising an input simplifies its case.
//
// Stored corpora depend on what each byte means, so no decoder may change. To decode more, give the
// target a layout past newest_layout, and branch on Bytes::layout(). Inputs of a later layout are
// ignored, which keeps them out of today's corpora.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace cdcp::fuzz {

inline constexpr int newest_layout = 0;

class Bytes {
 public:
  explicit Bytes(std::string_view input) : rest_(input), layout_(byte()) {}

  [[nodiscard]] int layout() const { return layout_; }
  [[nodiscard]] bool empty() const { return rest_.empty(); }

  // From 0 to 255.
  int byte() {
    if (rest_.empty()) return 0;
    const auto value = static_cast<std::uint8_t>(rest_.front());
    rest_.remove_prefix(1);
    return value;
  }

  // From 0 to 65535, high byte first.
  int word() {
    const int high = byte();
    return high * 256 + byte();
  }

  // From -128 to 127.
  int signed_byte() { return (byte() ^ 128) - 128; }

  template <class T, std::size_t n>
  T pick(const std::array<T, n>& choices) {
    return choices[static_cast<std::size_t>(byte()) % n];
  }

 private:
  std::string_view rest_;
  int layout_;
};

}  // namespace cdcp::fuzz
