# What `cmake --install` installs, the .deb and .tar.gz that `cpack` makes of it, and the .vsix.
include(GNUInstallDirs)
set(package ${PROJECT_SOURCE_DIR}/cmake/package)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS camc)
install(FILES README.md CONTRIBUTING.md ${package}/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY stdlib grammar/vim grammar/vscode grammar/vscode-lsp DESTINATION ${data}/camc
        PATTERN node_modules EXCLUDE)
install(FILES ${package}/completion.bash DESTINATION ${data}/bash-completion/completions RENAME camc)
install(FILES ${package}/completion.fish DESTINATION ${data}/fish/vendor_completions.d RENAME camc.fish)
install(FILES ${package}/completion.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _camc)

# A package must name its maintainer: by default, the author of the commit that it is built from.
if(NOT CPACK_PACKAGE_CONTACT)
  execute_process(COMMAND git log -1 "--format=%an <%ae>" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  OUTPUT_VARIABLE CPACK_PACKAGE_CONTACT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT "unknown")
endif()

# These are written at each install, from the binary's own help and from this machine's packages.
set(written ${PROJECT_BINARY_DIR}/package)
install(CODE "include([[${package}/ManPage.cmake]])
              camc_write_man_page([[$<TARGET_FILE:camc>]] [[${written}/camc.1]])
              include([[${package}/Notices.cmake]])
              camc_write_notices([[${written}/third-party-notices.txt]])
              include([[${package}/Changelog.cmake]])
              camc_write_changelog([[${written}/changelog]] [[${PROJECT_SOURCE_DIR}]] ${PROJECT_VERSION}
                                   [[${CPACK_PACKAGE_CONTACT}]])")
install(FILES ${written}/camc.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${written}/third-party-notices.txt ${written}/changelog.gz TYPE DOC)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_FILE_NAME camc-${PROJECT_VERSION}-linux-x64)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ
                                                WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS git)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A design is a text file of facts, any of which may be unknown. camc checks its
units, solves it, and tells whether its checks hold. Its library covers cams,
springs, shafts, bearings, plates, fatigue and reliability.")
set(CPACK_SOURCE_GENERATOR "")
add_custom_target(
  vsix
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBINARY=$<TARGET_FILE:camc>
          -DOUTPUT=${PROJECT_BINARY_DIR}/${CPACK_PACKAGE_FILE_NAME}.vsix -P ${package}/Vsix.cmake
  VERBATIM)
include(CPack)
