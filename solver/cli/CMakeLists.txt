find_package(CLI11 REQUIRED)

add_executable(cdcp_command arguments.cpp main.cpp output.cpp watch.cpp)
set_target_properties(cdcp_command PROPERTIES OUTPUT_NAME cdcp)
target_compile_definitions(cdcp_command PRIVATE CDCP_VERSION="${PROJECT_VERSION}")
target_link_libraries(cdcp_command PRIVATE cdcp::cdcp CLI11::CLI11 fmt::fmt)
# The time goes to the library. Optimising CLI11 would double the compile time, and gain nothing.
target_compile_options(cdcp_command PRIVATE -O0)
cdcp_parses_doubles(cdcp_command)
cdcp_compile_by_folder(cdcp_command)
