cmake_minimum_required(VERSION 3.22)
project(cdcp VERSION 1.1.0 DESCRIPTION "Connected disk covering of polygons" LANGUAGES CXX)

option(CDCP_HARNESS "Build the generators, properties, fuzz targets, benchmarks and tests" OFF)
option(CDCP_TESTS "Build the tests of the library and the command, as the harness does" OFF)
option(CDCP_LIBFUZZER "Build the fuzz targets with libFuzzer, and no other harness program" OFF)
option(CDCP_COMMAND "Build the cdcp command" ${PROJECT_IS_TOP_LEVEL})
option(CDCP_PYTHON "Build the Python package, as the harness does" OFF)
option(CDCP_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# Exact predicates, and equal results under GCC and Clang, need every product rounded on its own.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
if(CDCP_WERROR)
  add_compile_options(-Werror)
endif()

include(solver/cmake/batches.cmake)

if(CDCP_HARNESS OR CDCP_TESTS)
  enable_testing()
  if(CDCP_GTEST_SOURCE)  # for a platform that has no GoogleTest built
    add_subdirectory(${CDCP_GTEST_SOURCE} googletest EXCLUDE_FROM_ALL)
    set_property(TARGET gtest gtest_main APPEND PROPERTY COMPILE_OPTIONS -w)  # not our code
  else()
    find_package(GTest REQUIRED)
  endif()
  include(GoogleTest)
endif()

add_subdirectory(solver)
if(CDCP_HARNESS OR CDCP_PYTHON)
  add_subdirectory(solver/python)
endif()

set(harness_folders "")
if(CDCP_HARNESS)
  set(harness_folders generators props fuzz bench mutate compat)
elseif(CDCP_LIBFUZZER)
  set(harness_folders generators props/oracle props/family fuzz)
endif()
# The harness measures the library, so its own code is worth no more optimising than this.
add_compile_options($<$<CONFIG:Release>:-O2>)
foreach(folder IN LISTS harness_folders)
  add_subdirectory(${folder})
endforeach()
