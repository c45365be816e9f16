# The project that ./run track builds for each commit: the library and cdcp_probe, nothing else.
cmake_minimum_required(VERSION 3.22)
project(cdcp_tracking LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-ffp-contract=off)

add_subdirectory(../.. cdcp EXCLUDE_FROM_ALL)
set(PROJECT_SOURCE_DIR ${cdcp_SOURCE_DIR})  # the folders below look for the others from there
# An older commit lacks this function, and the workloads must fail or compile one file at a time.
function(cdcp_compile_by_folder)
endfunction()
add_subdirectory(../../generators generators EXCLUDE_FROM_ALL)
add_subdirectory(../suites suites EXCLUDE_FROM_ALL)
