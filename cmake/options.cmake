# The warnings and floating-point rules of every target in this project.
function(sparcap_set_options target)
    if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        return()
    endif()
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
        # A fused multiply-add rounds once where other targets round twice.
        -ffp-contract=off
        $<$<BOOL:${SPARCAP_WERROR}>:-Werror>)
endfunction()
