add_library(cdcp_generators STATIC
  src/coast.cpp src/convex.cpp src/dented.cpp src/families.cpp src/random.cpp src/transforms.cpp)
# Only the plain value types of the solver's headers are used, so the solver is not linked.
target_include_directories(cdcp_generators PUBLIC include ${PROJECT_SOURCE_DIR}/solver/include)
