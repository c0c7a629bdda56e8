# Lays out `gnuradio.modemkit` in the build tree and installs it.

if(SKBUILD)
    set(GR_PYTHON_DIR .)
elseif(CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /etc/debian_version
       AND NOT DEFINED CACHE{GR_PYTHON_DIR})
    # GNU Radio's own choice there is a folder that Debian's Python does not search.
    set(GR_PYTHON_DIR lib/python3/dist-packages)
endif()
include(GrPython)

set(PACKAGE_SOURCE_DIR ${PROJECT_SOURCE_DIR}/python/modemkit)
set(PACKAGE_BUILD_DIR ${PROJECT_BINARY_DIR}/python/gnuradio/modemkit)
set(PACKAGE_INSTALL_DIR ${GR_PYTHON_DIR}/gnuradio/modemkit)

# Sources are linked, not copied, so that an edit needs no build. kernels/ is a real folder there,
# since it receives compiled modules.
file(MAKE_DIRECTORY ${PACKAGE_BUILD_DIR}/kernels)
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${PACKAGE_SOURCE_DIR} ${PACKAGE_SOURCE_DIR}/[a-z]*)
list(REMOVE_ITEM entries kernels)
foreach(entry IN LISTS entries ITEMS __init__.py kernels/__init__.py)
    file(CREATE_LINK ${PACKAGE_SOURCE_DIR}/${entry} ${PACKAGE_BUILD_DIR}/${entry} SYMBOLIC)
endforeach()

install(DIRECTORY ${PACKAGE_SOURCE_DIR}/ DESTINATION ${PACKAGE_INSTALL_DIR}
        PATTERN __pycache__ EXCLUDE)

string(REPLACE "." ", " version ${pybind11_VERSION})
file(CONFIGURE OUTPUT ${PACKAGE_BUILD_DIR}/kernels/_build.py CONTENT "PYBIND11 = (${version})\n")
install(FILES ${PACKAGE_BUILD_DIR}/kernels/_build.py DESTINATION ${PACKAGE_INSTALL_DIR}/kernels)

# Builds the sources into the extension module NAME, in FOLDER of the package.
function(modemkit_add_extension target folder name)
    pybind11_add_module(${target} NO_EXTRAS ${ARGN})
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PACKAGE_BUILD_DIR}/${folder})
    install(TARGETS ${target} LIBRARY DESTINATION ${PACKAGE_INSTALL_DIR}/${folder})
endfunction()
