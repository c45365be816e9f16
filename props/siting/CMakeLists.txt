# A library of its own, since the fuzz target `siting` checks the same properties.
find_package(fmt REQUIRED)

add_library(cdcp_siting_properties STATIC answers.cpp counts.cpp trial.cpp verdicts.cpp)
cdcp_compile_by_folder(cdcp_siting_properties)
target_include_directories(cdcp_siting_properties PUBLIC .. ../src)
target_compile_options(cdcp_siting_properties PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(cdcp_siting_properties PUBLIC cdcp::cdcp cdcp_generators cdcp_oracle fmt::fmt)
