find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cdcp_geographiclib REQUIRED IMPORTED_TARGET GLOBAL geographiclib)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(cdcp STATIC ${sources})
add_library(cdcp::cdcp ALIAS cdcp)
target_compile_features(cdcp PUBLIC cxx_std_20)
target_compile_options(cdcp PRIVATE -fno-math-errno)
set_target_properties(cdcp PROPERTIES POSITION_INDEPENDENT_CODE ON)
# Without this, GCC inlines no function with external linkage in position-independent code.
target_compile_options(cdcp PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_include_directories(cdcp
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(cdcp PRIVATE
  Threads::Threads Iconv::Iconv fmt::fmt pugixml::pugixml PkgConfig::cdcp_geographiclib ${CMAKE_DL_LIBS}
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

include(cmake/optional.cmake)
include(cmake/numbers.cmake)
cdcp_parses_doubles(src/io/text.cpp)

if(CDCP_COMMAND)
  add_subdirectory(cli)
endif()

option(CDCP_INSTALL "Add cdcp to the install target" ${PROJECT_IS_TOP_LEVEL})
if(CDCP_INSTALL)
  include(cmake/install.cmake)
endif()

if(CDCP_HARNESS OR CDCP_TESTS)
  add_executable(cdcp_example_masts examples/masts.cpp)
  target_link_libraries(cdcp_example_masts PRIVATE cdcp::cdcp)
  add_subdirectory(tests)
endif()
