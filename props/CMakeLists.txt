add_subdirectory(oracle)

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(cdcp_props ${sources})
target_include_directories(cdcp_props PRIVATE src)
# The time goes to the solver and the oracle, so this code is built to compile quickly.
target_compile_options(cdcp_props PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(cdcp_props PRIVATE
  cdcp::cdcp cdcp_generators cdcp_oracle CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json
  pugixml::pugixml rapidcheck)

add_subdirectory(tests)
