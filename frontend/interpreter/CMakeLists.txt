mvsl_component(interpreter evaluate.c interpret.c primitives.c text.c values.c variables.c)
target_link_libraries(mvsl-interpreter PRIVATE m)
