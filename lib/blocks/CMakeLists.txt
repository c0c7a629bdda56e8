# Static, so that the Python module needs no ldconfig.
add_library(gnuradio-modemkit STATIC
    cohpsk_demodulator.cc pad_stream.cc $<TARGET_OBJECTS:cohpsk_kernel>)
target_link_libraries(gnuradio-modemkit PUBLIC gnuradio::gnuradio-runtime)
set_target_properties(gnuradio-modemkit PROPERTIES UNITY_BUILD ON) # to parse GNU Radio once
target_compile_features(gnuradio-modemkit PUBLIC cxx_std_17)
target_include_directories(gnuradio-modemkit PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)

modemkit_add_extension(native_bindings . _native bindings.cc burst_queue.cc wideband.cc)
target_link_libraries(native_bindings PRIVATE gnuradio-modemkit)

if(SKBUILD)
    return() # a wheel offers nothing to C++
endif()
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-modemkit)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
install(TARGETS gnuradio-modemkit EXPORT gnuradio-modemkit-targets)
install(EXPORT gnuradio-modemkit-targets NAMESPACE gnuradio:: DESTINATION ${config_dir})
install(FILES ${PROJECT_SOURCE_DIR}/cmake/gnuradio-modemkit-config.cmake DESTINATION ${config_dir})
