# A library of its own, since the fuzz target `siting` checks the same properties.
find_package(fmt REQUIRED)

add_library(cdcp_family STATIC answers.cpp bounds.cpp counts.cpp forgery.cpp list.cpp
  proofs.cpp shares.cpp small.cpp trial.cpp verdicts.cpp)
cdcp_compile_by_folder(cdcp_family)
target_include_directories(cdcp_family PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/props>)
target_compile_options(cdcp_family PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(cdcp_family PUBLIC cdcp::cdcp cdcp_generators cdcp_oracle fmt::fmt)
