add_subdirectory(oracle)
add_subdirectory(family)

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/main.cpp$")
add_library(cdcp_properties STATIC ${sources})
cdcp_compile_by_folder(cdcp_properties)
target_include_directories(cdcp_properties PUBLIC src)
# The time goes to the solver and the oracle, so this code is built to compile quickly.
target_compile_options(cdcp_properties PUBLIC $<$<CONFIG:Release>:-O1>)
target_link_libraries(cdcp_properties PUBLIC cdcp::cdcp cdcp_generators
  PRIVATE cdcp_oracle cdcp_family fmt::fmt nlohmann_json::nlohmann_json pugixml::pugixml
  rapidcheck)

if(CDCP_GDAL AND CDCP_GDAL_HEADERS AND CDCP_GDAL_FILE)
  target_compile_definitions(cdcp_properties PRIVATE CDCP_JUDGE_BY_GDAL)
  target_include_directories(cdcp_properties SYSTEM PRIVATE ${CDCP_GDAL_HEADERS})
  target_link_libraries(cdcp_properties PRIVATE ${CDCP_GDAL_FILE})
endif()

add_executable(cdcp_props src/main.cpp)
target_link_libraries(cdcp_props PRIVATE cdcp_properties cdcp_assertions CLI11::CLI11)
set_source_files_properties(src/main.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_subdirectory(tests)
