if(SPARCAP_PORT STREQUAL "cortex-m")
    set(script ${CMAKE_CURRENT_SOURCE_DIR}/cortex-m/mps2.ld)
    add_library(sparcap_harness OBJECT
        harness/harness.c cortex-m/files.c cortex-m/measure.c cortex-m/startup.c)
    target_link_options(sparcap_harness INTERFACE -nostartfiles -T${script} LINKER:--gc-sections)
    set_property(TARGET sparcap_harness PROPERTY INTERFACE_LINK_DEPENDS ${script})
else()
    add_library(sparcap_harness OBJECT harness/harness.c linux/harness.c)
endif()
sparcap_set_options(sparcap_harness)
target_include_directories(sparcap_harness PUBLIC harness)

# A program over harness/harness.h, for every target: `ports/run TARGET NAME` runs it.
function(sparcap_add_program name)
    add_executable(${name} ${ARGN})
    sparcap_set_options(${name})
    target_link_libraries(${name} PRIVATE sparcap sparcap_harness)
endfunction()

sparcap_add_program(replay replay/replay.cpp replay/results_digest.cpp)
sparcap_add_program(predict cortex-m/predict.cpp)

if(SPARCAP_PORT STREQUAL "cortex-m")
    # For the size of a monitor that neither saves nor restores.
    sparcap_add_program(replay_without_states EXCLUDE_FROM_ALL
        replay/replay.cpp replay/results_digest.cpp)
    target_compile_definitions(replay_without_states PRIVATE REPLAY_WITHOUT_STATES)
    sparcap_add_program(test_harness ../tests/ports/harness_test.c)
    # It must fail to link, which tests/targets/check makes sure of.
    sparcap_add_program(test_heap EXCLUDE_FROM_ALL ../tests/ports/heap_test.c)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_subdirectory(discon)
    # A cross build makes it only when asked: --target sparcap_discon.
    set_property(DIRECTORY discon PROPERTY EXCLUDE_FROM_ALL ${CMAKE_CROSSCOMPILING})
endif()
