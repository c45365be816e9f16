cmake_minimum_required(VERSION 3.22)
project(my_solver LANGUAGES CXX)

find_package(cdcp 1.1 REQUIRED COMPONENTS testing)
find_package(GTest REQUIRED)
link_libraries(cdcp::testing)
enable_testing()

add_executable(solver main.cpp)
add_executable(benchmarks benchmarks.cpp)
target_link_libraries(benchmarks benchmark::benchmark_main)
add_executable(tests tests.cpp)
target_link_libraries(tests GTest::gtest_main rapidcheck_gtest)
add_test(NAME tests COMMAND tests)

if(CMAKE_CXX_COMPILER_ID MATCHES Clang)  # libFuzzer comes with Clang
  add_executable(fuzzer fuzzer.cpp)
  target_compile_options(fuzzer PRIVATE -g -fsanitize=fuzzer,address)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer,address)
endif()
