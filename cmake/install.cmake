# `cmake --install`, and the Debian package that `cpack` makes of the same files.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS sparcap EXPORT sparcap INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/sparcap TYPE INCLUDE)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sparcap)
install(EXPORT sparcap NAMESPACE sparcap:: FILE sparcap-config.cmake DESTINATION ${config_folder})
write_basic_package_version_file(sparcap-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/sparcap-config-version.cmake DESTINATION ${config_folder})

# Its paths start from its own folder, so that the installed tree can be moved.
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sparcap.pc.in sparcap.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sparcap.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT TARGET sparcap_main)
    return()
endif()
install(TARGETS sparcap_main)
if(TARGET sparcap_discon)
    # One folder higher, CPack would take it for a system library, and add scripts that run ldconfig.
    install(TARGETS sparcap_discon DESTINATION ${CMAKE_INSTALL_LIBDIR}/sparcap/plugins)
endif()
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sparcap maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "The command-line tool, the static library with its C and C++ headers, and the
plug-in for controllers with the DISCON interface.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
