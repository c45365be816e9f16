// Invariants. They are checked in programs that define `cdcp_assertions`, as the tests, the
// properties and the fuzz targets do, so one build of the library serves those and users alike.
#pragma once

namespace cdcp::detail {

extern "C" [[gnu::weak]] const bool cdcp_assertions;

// Throws std::logic_error.
[[noreturn]] void assertion_failed(const char* claim, const char* file, int line);

// The claim may be slow, and must change nothing.
#define CDCP_ASSERT(claim)                                \
  (&::cdcp::detail::cdcp_assertions == nullptr || (claim) \
       ? void()                                           \
       : ::cdcp::detail::assertion_failed(#claim, __FILE__, __LINE__))

}  // namespace cdcp::detail
