find_package(nlohmann_json REQUIRED)

add_executable(cdcp_contest contest.cpp hexagonal_grid.cpp k_means.cpp)
cdcp_compile_by_folder(cdcp_contest)
target_include_directories(cdcp_contest PRIVATE ..)
target_link_libraries(cdcp_contest PRIVATE cdcp_checking nlohmann_json::nlohmann_json)
