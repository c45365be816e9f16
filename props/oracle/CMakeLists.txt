find_package(Boost 1.74 REQUIRED)

add_library(cdcp_oracle STATIC src/bounds.cpp src/coverage.cpp src/index.cpp src/judge.cpp
  src/certificate.cpp src/layers.cpp src/links.cpp src/widened.cpp src/witnesses.cpp
  src/ground/coverage.cpp src/ground/ellipsoid.cpp src/ground/judge.cpp src/ground/shore.cpp
  src/sited/bounds.cpp src/sited/judge.cpp src/sited/terrain.cpp
  src/sited/trial.cpp src/sited/proofs.cpp src/sited/analysis.cpp src/sited/backup.cpp
  src/sited/charter.cpp src/sited/network.cpp src/sited/patches.cpp src/sited/rows.cpp)
cdcp_compile_by_folder(cdcp_oracle)
# The solver's headers give plain value types. Its code is not linked, so none can be shared.
target_include_directories(cdcp_oracle PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include;${PROJECT_SOURCE_DIR}/solver/include>")
target_compile_features(cdcp_oracle PUBLIC cxx_std_20)
target_link_libraries(cdcp_oracle PRIVATE Boost::headers)
target_compile_definitions(cdcp_oracle PRIVATE
  BOOST_GEOMETRY_NO_ROBUSTNESS BOOST_ALLOW_DEPRECATED_HEADERS)
