cmake_minimum_required(VERSION 3.22)
if(POLICY CMP0177)
    cmake_policy(SET CMP0177 NEW) # some destinations have a "." in them
endif()
file(STRINGS python/modemkit/__init__.py version REGEX "^__version__")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(gr-modemkit VERSION ${version} LANGUAGES C CXX)

option(MODEMKIT_WERROR "Treat compiler warnings as errors" OFF)
option(MODEMKIT_SANITIZED "Also build the kernels with sanitizers, for the tests" OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# In this order: GNU Radio picks the Python that it was built for, and pybind11 follows it.
find_package(Gnuradio 3.10 REQUIRED)
include(cmake/RequirePython.cmake)
find_package(pybind11 REQUIRED)
include(GNUInstallDirs)
include(cmake/PythonPackage.cmake)

add_subdirectory(lib)

set(data_dir ${CMAKE_INSTALL_DATADIR})
if(SKBUILD)
    set(data_dir ${SKBUILD_DATA_DIR}/share)
endif()
install(DIRECTORY grc/ DESTINATION ${data_dir}/gnuradio/grc/blocks)
install(DIRECTORY examples/ DESTINATION ${data_dir}/gnuradio/examples/modemkit PATTERN *.py EXCLUDE
        PATTERN __pycache__ EXCLUDE)
install(FILES apps/modemkit.bash DESTINATION ${data_dir}/bash-completion/completions RENAME modemkit)
if(SKBUILD)
    return() # pip makes the launcher
endif()

add_subdirectory(apps)
install(FILES MANIFEST.yml DESTINATION ${data_dir}/gnuradio/manifests/modemkit)
install(FILES README.md LICENSE DESTINATION ${data_dir}/doc/gr-modemkit)
install(DIRECTORY docs DESTINATION ${data_dir}/doc/gr-modemkit)
include(cmake/Packaging.cmake)
add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake)

enable_testing()
add_subdirectory(tests)
