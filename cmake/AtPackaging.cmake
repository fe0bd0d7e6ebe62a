# CPack reads this each time it makes the package.

set(SHLIBDEPS_EXECUTABLE ${CMAKE_CURRENT_LIST_DIR}/shlibdeps)

# apt installs a package only over a lower version, and the same commit may be built again, as it is for the GPU.
string(TIMESTAMP now %Y%m%d.%H%M%S UTC)
set(CPACK_DEBIAN_PACKAGE_VERSION ${CPACK_PACKAGE_VERSION}+${now})
