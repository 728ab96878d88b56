# The commands find their Python from their own folder, so the build tree gets a link to it.
set(share "${PROJECT_BINARY_DIR}/share/mvsl")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${share}/experiments" SYMBOLIC)
foreach(command mvsl-experiment mvsl-demo)
  configure_file("${PROJECT_SOURCE_DIR}/cmake/launcher.sh" "${PROJECT_BINARY_DIR}/bin/${command}"
                 @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                        GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
endforeach()

# At every build, since the commit changes without CMake's knowing.
set(build "${CMAKE_BUILD_TYPE}, by ${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}")
string(STRIP "${build} ${CMAKE_C_FLAGS}" build)
if(MVSL_SANITIZE)
  string(APPEND build ", with sanitizers")
endif()
add_custom_target(mvsl-build-description ALL
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${share}/build.txt"
          "-DBUILD=${build}" -P "${PROJECT_SOURCE_DIR}/cmake/DescribeBuild.cmake"
  COMMENT "Noting the commit" VERBATIM)
