# A user's project. The test writes main.cpp from the README.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(CDCP_URL)
  include(FetchContent)
  FetchContent_Declare(cdcp GIT_REPOSITORY ${CDCP_URL} GIT_TAG main)
  FetchContent_MakeAvailable(cdcp)
else()
  find_package(cdcp 1.0 REQUIRED)
endif()

add_executable(readme main.cpp)
target_link_libraries(readme PRIVATE cdcp::cdcp)
add_executable(masts masts.cpp)
target_link_libraries(masts PRIVATE cdcp::cdcp)
