# `cpack` makes a .deb. Configure with -DCMAKE_INSTALL_PREFIX=/usr first.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Amateur and broadcast radio modems for GNU Radio")
set(CPACK_PACKAGE_CONTACT "gr-modemkit maintainers")
set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio, python3-numpy, python3-soundfile")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS
    ffmpeg gir1.2-gtk-3.0 gr-osmosdr hamradio-files python3-argcomplete python3-matplotlib
    python3-soapysdr soapysdr-module-hackrf soapysdr-module-rtlsdr)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/prerm)
include(CPack)
