find_path(MVSL_UTF8PROC_INCLUDE_DIR utf8proc.h REQUIRED)
find_library(MVSL_UTF8PROC_LIBRARY utf8proc REQUIRED)

mvsl_component(support
  arena.c diagnostics.c encoding.c map.c misuse.c process.c source.c stack_trace.c vector.c)
target_include_directories(mvsl-support SYSTEM PUBLIC "${MVSL_UTF8PROC_INCLUDE_DIR}")
target_link_libraries(mvsl-support PUBLIC "${MVSL_UTF8PROC_LIBRARY}")
