# Radios for the tests. They are never installed.
find_package(SoapySDR CONFIG QUIET)
find_path(HACKRF_INCLUDE_DIR libhackrf/hackrf.h)
if(NOT SoapySDR_FOUND OR NOT HACKRF_INCLUDE_DIR)
    message(STATUS "The radio tests need libsoapysdr-dev and libhackrf-dev")
    return()
endif()

add_library(soapy_radios MODULE soapy_radios.cc)
target_link_libraries(soapy_radios PRIVATE SoapySDR)
set_target_properties(soapy_radios PROPERTIES LIBRARY_OUTPUT_DIRECTORY soapy)

add_library(libhackrf_stand_in MODULE libhackrf.cc)
target_include_directories(libhackrf_stand_in PRIVATE ${HACKRF_INCLUDE_DIR})
set_target_properties(libhackrf_stand_in PROPERTIES PREFIX "")
