find_package(Boost 1.71 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED)
find_package(fmt REQUIRED)
find_package(muparser REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(NLopt REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)

# Everything but main(), so that the tests and benchmarks can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(sparcap_tool STATIC ${sources})
sparcap_set_options(sparcap_tool)
target_include_directories(sparcap_tool PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(sparcap_tool PRIVATE SPARCAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(sparcap_tool
    PUBLIC sparcap fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
    PRIVATE Boost::headers CLI11::CLI11 Eigen3::Eigen muparser::muparser NLopt::nlopt
            pugixml::pugixml tomlplusplus::tomlplusplus)

# These only parse flags and print, and their headers are slow to optimise.
file(GLOB_RECURSE thin_sources CONFIGURE_DEPENDS cli/*.cpp report/*.cpp)
set_source_files_properties(${thin_sources} PROPERTIES COMPILE_OPTIONS -O1)

# Neither flag changes a result; without them a loop with a square root or a limit stays scalar.
set_source_files_properties(train/kernel.cpp PROPERTIES
    COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")

add_executable(sparcap_main main.cpp)
sparcap_set_options(sparcap_main)
set_target_properties(sparcap_main PROPERTIES OUTPUT_NAME sparcap)
target_link_libraries(sparcap_main PRIVATE sparcap_tool)

if(SPARCAP_BUILD_TESTS)
    include(${PROJECT_SOURCE_DIR}/tests/threads/tool.cmake)
endif()
