# A sound card and a serial port for the tests. They are never installed.
find_package(ALSA QUIET)
if(NOT ALSA_FOUND)
    message(STATUS "The transceiver tests need libasound2-dev")
    return()
endif()

add_library(alsa_card MODULE alsa_card.cc)
target_link_libraries(alsa_card PRIVATE ALSA::ALSA)
target_compile_definitions(alsa_card PRIVATE PIC) # or ALSA's macros make a static plug-in

add_library(serial_lines MODULE serial_lines.cc)
target_link_libraries(serial_lines PRIVATE ${CMAKE_DL_LIBS})
