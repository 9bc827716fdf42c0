add_library(turbine_simulator STATIC model/conditions.cpp model/turbine.cpp)
sparcap_set_options(turbine_simulator)
target_compile_features(turbine_simulator PUBLIC cxx_std_17)
target_include_directories(turbine_simulator PUBLIC include)

find_package(CLI11 REQUIRED)
add_executable(simulate_turbine simulate_turbine.cpp)
sparcap_set_options(simulate_turbine)
target_link_libraries(simulate_turbine PRIVATE turbine_simulator sparcap_tool CLI11::CLI11)
# It only parses flags and prints, and CLI11 is slow to optimise.
set_source_files_properties(simulate_turbine.cpp PROPERTIES COMPILE_OPTIONS -O1)
