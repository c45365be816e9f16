add_subdirectory(oracle)
add_subdirectory(family)

find_package(benchmark REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(rapidcheck REQUIRED)

# The time goes to the solver and the oracle, so this code is built to compile quickly.
add_compile_options($<$<CONFIG:Release>:-O1>)

# Draws, runs, judges, shrinks and saves cases, for any solver.
include(cmake/corpus.cmake)
file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "/src/main.cpp$")
add_library(cdcp_checking STATIC ${sources})
cdcp_compile_by_folder(cdcp_checking)
target_include_directories(cdcp_checking PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/src>
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cdcp_checking PUBLIC cdcp_family cdcp_fuzz_shapes
  PRIVATE rapidcheck $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

file(GLOB sources CONFIGURE_DEPENDS testing/*.cpp)
add_library(cdcp_testing STATIC ${sources})
add_library(cdcp::testing ALIAS cdcp_testing)
add_library(cdcp::oracle ALIAS cdcp_oracle)
add_library(cdcp::generators ALIAS cdcp_generators)
cdcp_compile_by_folder(cdcp_testing)
target_include_directories(cdcp_testing PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(cdcp_testing
  PUBLIC cdcp::cdcp cdcp_oracle cdcp_generators rapidcheck benchmark::benchmark Boost::headers
  PRIVATE cdcp_checking)

if(cdcp_harness_programs)
  # The properties of the library itself.
  file(GLOB sources CONFIGURE_DEPENDS src/*/*.cpp)
  add_library(cdcp_properties STATIC ${sources})
  cdcp_compile_by_folder(cdcp_properties)
  target_link_libraries(cdcp_properties PUBLIC cdcp_checking
    PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml)
  if(CDCP_GDAL AND CDCP_GDAL_HEADERS AND CDCP_GDAL_FILE)
    target_compile_definitions(cdcp_properties PRIVATE CDCP_JUDGE_BY_GDAL)
    target_include_directories(cdcp_properties SYSTEM PRIVATE ${CDCP_GDAL_HEADERS})
    target_link_libraries(cdcp_properties PRIVATE ${CDCP_GDAL_FILE})
  endif()

  find_package(CLI11 REQUIRED)
  add_executable(cdcp_props src/main.cpp)
  target_link_libraries(cdcp_props PRIVATE cdcp_properties cdcp_assertions CLI11::CLI11)
  set_source_files_properties(src/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

if(CDCP_HARNESS)
  add_subdirectory(tests)
endif()
