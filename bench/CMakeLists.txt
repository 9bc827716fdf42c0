find_package(benchmark REQUIRED)
find_package(Eigen3 REQUIRED)
add_custom_target(benchmarks)

# Each C++ file is a program. One that has no main() gets Google Benchmark's.
file(GLOB programs CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS programs)
    cmake_path(GET source STEM name)
    add_executable(bench_${name} ${source})
    sparcap_set_options(bench_${name})
    target_compile_definitions(bench_${name} PRIVATE
        SPARCAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
        SPARCAP_BINARY_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
        SPARCAP_REFERENCE_DATA="${SPARCAP_REFERENCE_DATA}")
    target_link_libraries(bench_${name} PRIVATE
        sparcap_tool turbine_simulator benchmark::benchmark_main Eigen3::Eigen)
    add_dependencies(benchmarks bench_${name})
endforeach()

# Each C file is a plain baseline, which a script times beside the tool.
file(GLOB baselines CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS baselines)
    cmake_path(GET source STEM name)
    add_executable(bench_${name} ${source})
    sparcap_set_options(bench_${name})
    target_compile_options(bench_${name} PRIVATE -O2)
    target_link_libraries(bench_${name} PRIVATE m)
    add_dependencies(benchmarks bench_${name})
endforeach()

# Eigen chooses its vector instructions when compiled, and must have those that the library uses.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(bench_surrogate_speed PRIVATE -mavx2)
endif()
