if(CDCP_LIBFUZZER)
  set(CDCP_FUZZ_ENGINE -fsanitize=fuzzer CACHE STRING "Links the fuzzing engine; if empty, targets only replay")
endif()
option(CDCP_FUZZ_COVERAGE "Count the library's lines for llvm-cov" OFF)
find_package(Threads REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(cdcp_fuzz_support STATIC ${support_sources})
target_include_directories(cdcp_fuzz_support PUBLIC .)
target_link_libraries(cdcp_fuzz_support PUBLIC cdcp::cdcp cdcp_oracle)

# One program holds every target, because linking under the sanitizers is slow.
file(GLOB target_sources CONFIGURE_DEPENDS targets/*.cpp)
add_executable(cdcp_fuzz ${target_sources})
target_link_libraries(cdcp_fuzz PRIVATE cdcp_fuzz_support cdcp_siting_properties)

if(CDCP_FUZZ_ENGINE)
  target_sources(cdcp_fuzz PRIVATE libfuzzer.cpp)
  target_link_libraries(cdcp_fuzz PRIVATE ${CDCP_FUZZ_ENGINE})
  # The oracle's paths are not worth exploring, and tracing comparisons only helps the readers.
  target_compile_options(cdcp_oracle PRIVATE -fno-sanitize=fuzzer-no-link)
  target_compile_options(cdcp_siting_properties PRIVATE -fno-sanitize=fuzzer-no-link)
  file(GLOB_RECURSE numeric_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/solver/src/*.cpp)
  list(FILTER numeric_sources EXCLUDE REGEX "/solver/src/io/")
  set_property(SOURCE ${numeric_sources} TARGET_DIRECTORY cdcp
    APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
  foreach(harness IN ITEMS cdcp_fuzz cdcp_fuzz_support)
    target_compile_options(${harness} PRIVATE -fno-sanitize-coverage=trace-cmp)
  endforeach()
else()
  target_sources(cdcp_fuzz PRIVATE replay.cpp)
endif()

if(CDCP_FUZZ_COVERAGE)
  target_compile_options(cdcp PRIVATE -fprofile-instr-generate -fcoverage-mapping)
  target_link_options(cdcp PUBLIC -fprofile-instr-generate)
endif()

foreach(source IN LISTS target_sources)
  cmake_path(GET source STEM name)
  set(link $<TARGET_FILE_DIR:cdcp_fuzz>/fuzz_${name})
  add_custom_command(TARGET cdcp_fuzz POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink cdcp_fuzz ${link} VERBATIM)
  if(CDCP_HARNESS)
    add_test(NAME fuzz.corpus.${name} COMMAND ${link} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
    set_tests_properties(fuzz.corpus.${name} PROPERTIES TIMEOUT 300)
  endif()
endforeach()

add_executable(cdcp_threads threads.cpp)
target_link_libraries(cdcp_threads PRIVATE cdcp::cdcp Threads::Threads)

if(CDCP_HARNESS)
  add_test(NAME fuzz.threads COMMAND cdcp_threads)
  add_subdirectory(tests)
endif()
