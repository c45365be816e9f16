# libc++ before 20 has no from_chars for doubles. The fast_float library stands in for it there.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
  #include <charconv>
  int main(int, char** words) { double x; return *std::from_chars(words[0], words[1], x).ptr; }
]] CDCP_HAS_FROM_CHARS)

# Defines CDCP_FAST_FLOAT in these sources, if they need it.
function(cdcp_parses_doubles)
  if(NOT CDCP_HAS_FROM_CHARS)
    find_path(CDCP_FAST_FLOAT_HEADERS fast_float/fast_float.h REQUIRED)
    set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_DEFINITIONS CDCP_FAST_FLOAT)
    if(NOT CDCP_FAST_FLOAT_HEADERS IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
      set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -isystem${CDCP_FAST_FLOAT_HEADERS})
    endif()
  endif()
endfunction()
