# Each launcher finds the package from its own place, so neither needs a variable set.
function(write_launcher path python_dir_from_launcher)
    configure_file(modemkit.in ${path} @ONLY FILE_PERMISSIONS
        OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endfunction()

write_launcher(${PROJECT_BINARY_DIR}/bin/modemkit ../python)

cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE dir)
file(RELATIVE_PATH dir ${CMAKE_INSTALL_FULL_BINDIR} ${dir})
write_launcher(${CMAKE_CURRENT_BINARY_DIR}/modemkit ${dir})
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/modemkit TYPE BIN)
