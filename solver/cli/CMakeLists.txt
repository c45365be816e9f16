find_package(CLI11 REQUIRED)

add_executable(cdcp_command arguments.cpp main.cpp output.cpp watch.cpp)
set_target_properties(cdcp_command PROPERTIES OUTPUT_NAME cdcp)
target_compile_definitions(cdcp_command PRIVATE CDCP_VERSION="${PROJECT_VERSION}")
target_link_libraries(cdcp_command PRIVATE cdcp::cdcp CLI11::CLI11 fmt::fmt)
# Optimising CLI11 doubles its compile time, and gains nothing.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
cdcp_parses_doubles(arguments.cpp)
