# libc++ before 20 has no from_chars for doubles. The fast_float library stands in for it there.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
  #include <charconv>
  int main(int, char** words) { double x; return *std::from_chars(words[0], words[1], x).ptr; }
]] CDCP_HAS_FROM_CHARS)

# Defines CDCP_FAST_FLOAT in the target, if it needs it.
function(cdcp_parses_doubles target)
  if(NOT CDCP_HAS_FROM_CHARS)
    find_path(CDCP_FAST_FLOAT_HEADERS fast_float/fast_float.h REQUIRED)
    target_compile_definitions(${target} PRIVATE CDCP_FAST_FLOAT)
    target_include_directories(${target} SYSTEM PRIVATE ${CDCP_FAST_FLOAT_HEADERS})
  endif()
endfunction()
