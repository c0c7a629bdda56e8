# Radios for the tests. They are never installed.
find_package(SoapySDR CONFIG QUIET)
find_path(LIBUSB_INCLUDE_DIR libusb.h PATH_SUFFIXES libusb-1.0)
if(NOT SoapySDR_FOUND OR NOT LIBUSB_INCLUDE_DIR)
    message(STATUS "The radio tests need libsoapysdr-dev and libusb-1.0-0-dev")
    return()
endif()

add_library(soapy_radios MODULE soapy_radios.cc)
target_link_libraries(soapy_radios PRIVATE SoapySDR)
set_target_properties(soapy_radios PROPERTIES LIBRARY_OUTPUT_DIRECTORY soapy)

add_library(usb_stand_in MODULE hackrf.cc libusb.cc rtlsdr.cc)
set_target_properties(usb_stand_in PROPERTIES UNITY_BUILD ON)
target_include_directories(usb_stand_in PRIVATE ${LIBUSB_INCLUDE_DIR})
