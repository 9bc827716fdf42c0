find_package(Threads REQUIRED)

add_library(sparcap_discon_parts OBJECT
    controller.cpp discon.cpp files.cpp measurements.cpp parameters.cpp recorder.cpp)
sparcap_set_options(sparcap_discon_parts)
set_target_properties(sparcap_discon_parts PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(sparcap_discon_parts INTERFACE ..)
target_link_libraries(sparcap_discon_parts PUBLIC sparcap Threads::Threads ${CMAKE_DL_LIBS})

# Only DISCON is visible, so nothing can clash with a controller that has sparcap inside.
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(sparcap_discon MODULE)
target_link_libraries(sparcap_discon PRIVATE sparcap_discon_parts)
target_link_options(sparcap_discon PRIVATE LINKER:--version-script=${exports})
set_target_properties(sparcap_discon PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib LINK_DEPENDS ${exports})
