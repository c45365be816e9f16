# ./run track builds cdcp_probe from this file too, so it needs only the library and the generators.
find_package(benchmark REQUIRED)

add_library(cdcp_workloads STATIC
  ../workloads/heap.cpp ../workloads/inputs.cpp ../workloads/job.cpp register.cpp)
target_include_directories(cdcp_workloads PUBLIC ..)
target_link_libraries(cdcp_workloads PUBLIC cdcp::cdcp cdcp_generators benchmark::benchmark)

add_executable(cdcp_probe probe.cpp ../workloads/sweeps.cpp ../workloads/tracked.cpp)
target_link_libraries(cdcp_probe PRIVATE cdcp_workloads)
