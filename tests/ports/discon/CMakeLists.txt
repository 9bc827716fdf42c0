add_library(test_controller MODULE controller.c)
sparcap_set_options(test_controller)

sparcap_add_tests(test_port_discon discon_test.cpp parameters_test.cpp)
find_package(nlohmann_json REQUIRED)
target_link_libraries(test_port_discon PRIVATE
    sparcap_discon_parts turbine_simulator nlohmann_json::nlohmann_json)
target_compile_definitions(test_port_discon PRIVATE
    PLUG_IN="$<TARGET_FILE:sparcap_discon>" CONTROLLER="$<TARGET_FILE:test_controller>")
add_dependencies(test_port_discon sparcap_discon sparcap_main test_controller)
