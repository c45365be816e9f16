# The decoders and the climber, which cdcp::testing uses too.
add_library(cdcp_fuzz_shapes STATIC climb.cpp request.cpp shapes.cpp target.cpp)
cdcp_compile_by_folder(cdcp_fuzz_shapes)
target_include_directories(cdcp_fuzz_shapes PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/fuzz>)
target_link_libraries(cdcp_fuzz_shapes PUBLIC cdcp::cdcp)
