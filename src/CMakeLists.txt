file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sparcap STATIC ${sources})
add_library(sparcap::sparcap ALIAS sparcap)
sparcap_set_options(sparcap)
# A project in C alone has no C++ compiler to ask this of.
target_compile_features(sparcap PUBLIC $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_17>)
target_include_directories(sparcap PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_definitions(sparcap PRIVATE
    SPARCAP_FP_CONTRACT_IS_OFF $<$<NOT:$<BOOL:${SPARCAP_SIMD}>>:SPARCAP_NO_SIMD>)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(sparcap PRIVATE
        -fno-exceptions -fno-rtti -ffunction-sections -fdata-sections
        # Clang's form of this warning also objects to an explicit double{x}.
        $<$<CXX_COMPILER_ID:GNU>:-Wdouble-promotion>)
endif()

foreach(part IN LISTS SPARCAP_OMIT)
    if(NOT part MATCHES "^(GAIDAI_XING|MODELS|DRIFT|SYSTEM)$")
        message(FATAL_ERROR "SPARCAP_OMIT: '${part}' is not GAIDAI_XING, MODELS, DRIFT or SYSTEM")
    endif()
    target_compile_definitions(sparcap PRIVATE SPARCAP_OMIT_${part})
endforeach()

# So that it can go into a shared library, as a controller often is.
if(NOT bare_metal AND NOT DEFINED CMAKE_POSITION_INDEPENDENT_CODE)
    set_target_properties(sparcap PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(sparcap PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endif()

if(SPARCAP_SMALL_CODE AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(sparcap PRIVATE -Os)
    set_source_files_properties(monitor/step.cpp monitor/limit_watch.cpp fatigue/cycle_tally.cpp
        PROPERTIES COMPILE_OPTIONS -O2)
endif()

if(SPARCAP_COVERAGE)
    # A path from the environment would leak each time that the plug-in is loaded.
    target_compile_options(sparcap PRIVATE
        -fprofile-instr-generate=${PROJECT_BINARY_DIR}/profiles/%m.profraw -fcoverage-mapping)
    target_link_options(sparcap INTERFACE -fprofile-instr-generate)
endif()
