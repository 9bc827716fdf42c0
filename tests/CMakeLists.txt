set(SPARCAP_REFERENCE_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
    "Public data with reference values; the tests that need it skip where it is absent")

if(CMAKE_CROSSCOMPILING)
    add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
else()
    find_package(GTest REQUIRED)
    find_package(rapidcheck REQUIRED)
endif()

function(sparcap_add_tests name)
    add_executable(${name} ${ARGN})
    sparcap_set_options(${name})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${name} PRIVATE
        SPARCAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
        SPARCAP_BINARY_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
        SPARCAP_REFERENCE_DATA="${SPARCAP_REFERENCE_DATA}")
    # Tests spend their time in the code under test, and their own in the compiler.
    target_compile_options(${name} PRIVATE -O0)
    target_link_libraries(${name} PRIVATE sparcap GTest::gmock_main)
    if(NOT CMAKE_CROSSCOMPILING)
        target_link_libraries(${name} PRIVATE rapidcheck)
    endif()
    add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

# One program for each folder of the library and of the tool.
function(sparcap_add_test_folders side)
    file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${side} ${side}/*)
    foreach(folder IN LISTS folders)
        file(GLOB sources CONFIGURE_DEPENDS ${side}/${folder}/*.cpp)
        if(CMAKE_CROSSCOMPILING)
            # RapidCheck is packaged for the host only.
            list(FILTER sources EXCLUDE REGEX "_properties\\.cpp$")
        endif()
        if(NOT sources)
            continue()
        endif()
        set(name test_${side}_${folder})
        sparcap_add_tests(${name} ${sources})
        target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
        if(side STREQUAL "tool")
            target_link_libraries(${name} PRIVATE sparcap_tool)
            add_dependencies(${name} sparcap_main)
        endif()
    endforeach()
endfunction()

sparcap_add_test_folders(library)
if(SPARCAP_BUILD_TOOLS)
    sparcap_add_test_folders(tool)
    file(GLOB example_tests CONFIGURE_DEPENDS examples/*/CMakeLists.txt)
    foreach(example IN LISTS example_tests)
        cmake_path(GET example PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endif()
