// The program is called as in its batch, through `opaque`, so that it is compiled in the same way.
#include "tools/enumerate/run_text.h"

const char *mvsl_run_text(MvslArena *arena, const MvslSmallProgram *program, MvslSmallRun run) {
  const MvslLayout *layout = &mvsl_layouts[program->layout];
  MvslProgramText function = mvsl_program_text(arena, program, 0);
  const char *before = "", *arguments = "", *after = "";
  for (int i = 0; i < mvsl_parameter_variables(program); i++) {
    int name = 'a' + i;
    bool is_inout = mvsl_storages[program->storage].origins[i] == MVSL_FROM_INOUT;
    before = mvsl_format(arena, "%svar %c = %s in\n", before, name,
                         mvsl_first_value(arena, program, i, function.length));
    arguments = mvsl_format(arena, "%s%s%c, ", arguments, is_inout ? "&" : "", name);
    after = mvsl_format(arena, "%s_ = print(%c) in\n", after, name);
    if (run.sharing == MVSL_SHARED_WITH_CALLER) {
      before = mvsl_format(arena, "%slet old_%c = %c in\n", before, name, name);
      after = mvsl_format(arena, "%s_ = print(old_%c) in\n", after, name);
    }
  }
  if (run.sharing == MVSL_SHARED_WITH_EACH_OTHER)
    before = mvsl_format(arena, "%s%s = %s in\n", before, layout->places[1], layout->places[0]);
  return mvsl_format(arena,
                     "%s%slet g = 1 in\nlet h = %d in\n%s"
                     "_ = print(opaque(noinline_0)(%s%d, %d, %d, %d, g, h)) in\n%s0\n",
                     mvsl_small_structs(program), function.text, run.h, before, arguments, run.k,
                     run.n, run.i, run.j, after);
}
