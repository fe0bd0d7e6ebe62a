# What is installed beside the programs, and the Debian package.

set(desktop ${PROJECT_SOURCE_DIR}/resources/desktop)
install(FILES ${desktop}/${SPECTRAIL_APP_ID}.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES ${desktop}/${SPECTRAIL_APP_ID}.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES ${desktop}/mime-types.xml RENAME ${SPECTRAIL_APP_ID}.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES resources/icons/spectrail.svg RENAME ${SPECTRAIL_APP_ID}.svg
    DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
foreach(program spectrail spectrail-cli)
    set(page ${PROJECT_BINARY_DIR}/man/${program}.1.gz)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${desktop}/${program}.1)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/man)
    file(ARCHIVE_CREATE OUTPUT ${page} PATHS ${desktop}/${program}.1 FORMAT raw COMPRESSION GZip)
    install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${desktop}/completion.bash RENAME ${program}
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
set(manual ${CMAKE_INSTALL_DATADIR}/doc/spectrail)
install(FILES README.md LICENSE ${desktop}/copyright DESTINATION ${manual})
install(DIRECTORY docs DESTINATION ${manual})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME spectrail)
set(CPACK_PACKAGE_CONTACT "The Spectrail authors")
set(CPACK_PACKAGE_DESCRIPTION "Plays a file or a live input through a reverb in which the envelope of each frequency
bin shapes noise. It layers voices, compares two presets live, and records the result.
It runs on its own, and in a DAW as an LV2, VST3 or CLAP plug-in.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, qt6-gtk-platformtheme, xdg-utils")

# The libraries come from dpkg-shlibdeps. It cannot see what Qt loads at run time, so that is listed here.
# cuFFT is neither bundled nor depended on: without it the CUDA module does not load, and the CPU does the work.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/AtPackaging.cmake)
file(STRINGS ${PROJECT_SOURCE_DIR}/cmake/runtime-packages.txt runtimePackages REGEX "^[a-z]")
list(JOIN runtimePackages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_SOURCE_GENERATOR "")
include(CPack)
