# ./run track builds cdcp_probe from this file too, so it needs only the library and the generators.
find_package(benchmark REQUIRED)

set(shared_sources heap.cpp inputs.cpp job.cpp)
list(TRANSFORM shared_sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/../workloads/)
add_library(cdcp_workloads STATIC ${shared_sources} register.cpp)
target_include_directories(cdcp_workloads PUBLIC ..)
target_link_libraries(cdcp_workloads PUBLIC cdcp::cdcp cdcp_generators benchmark::benchmark)

file(GLOB workload_sources CONFIGURE_DEPENDS ../workloads/*.cpp)
list(REMOVE_ITEM workload_sources ${shared_sources})
add_executable(cdcp_probe probe.cpp ${workload_sources})
target_link_libraries(cdcp_probe PRIVATE cdcp_workloads)
