# What `cmake --install` installs, and the .deb that `cpack` makes of it.
include(GNUInstallDirs)
set(package ${PROJECT_SOURCE_DIR}/cmake/package)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS camc)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY stdlib grammar/vim grammar/vscode grammar/vscode-lsp DESTINATION ${data}/camc
        PATTERN node_modules EXCLUDE)
install(FILES ${package}/completion.bash DESTINATION ${data}/bash-completion/completions RENAME camc)
install(FILES ${package}/completion.fish DESTINATION ${data}/fish/vendor_completions.d RENAME camc.fish)
install(FILES ${package}/completion.zsh DESTINATION ${data}/zsh/vendor-completions RENAME _camc)

# These two are written at each install, from the binary's own help and from this machine's packages.
set(written ${PROJECT_BINARY_DIR}/package)
install(CODE "include([[${package}/ManPage.cmake]])
              camc_write_man_page([[$<TARGET_FILE:camc>]] [[${written}/camc.1]])
              include([[${package}/Notices.cmake]])
              camc_write_notices([[${written}/third-party-notices.txt]])")
install(FILES ${written}/camc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${written}/third-party-notices.txt TYPE DOC)

# A package must name its maintainer: by default, the author of the commit that it is built from.
if(NOT CPACK_PACKAGE_CONTACT)
  execute_process(COMMAND git log -1 "--format=%an <%ae>" WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  OUTPUT_VARIABLE CPACK_PACKAGE_CONTACT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT CPACK_PACKAGE_CONTACT)
  set(CPACK_PACKAGE_CONTACT "unknown")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS git)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A design is a text file of facts, any of which may be unknown. camc checks its
units, solves it, and tells whether its checks hold. Its library covers cams,
springs, drives, fatigue and reliability.")
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
