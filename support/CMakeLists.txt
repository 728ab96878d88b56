mvsl_component(support arena.c map.c vector.c)
