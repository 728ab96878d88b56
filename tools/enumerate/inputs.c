#include "tools/enumerate/inputs.h"

// An index is out of range, both where loops and branches are entered and where they are not. Or
// else a loop runs past the end.
const MvslRisk mvsl_risks[MVSL_RISK_COUNT] = {
    {MVSL_USES_I, {1, 2, 0, 1, 2, MVSL_UNSHARED}},  {MVSL_USES_I, {0, 0, 0, 1, 2, MVSL_UNSHARED}},
    {MVSL_USES_J, {1, 2, 1, -1, 2, MVSL_UNSHARED}}, {MVSL_USES_J, {0, 0, 1, -1, 2, MVSL_UNSHARED}},
    {MVSL_USES_H, {1, 2, 1, 2, 3, MVSL_UNSHARED}},  {MVSL_USES_H, {0, 0, 1, 2, 3, MVSL_UNSHARED}},
    {MVSL_USES_N, {1, 1, 1, 2, 2, MVSL_UNSHARED}},
};

// Takes the lowest digit off `*number`. An input that is not used has none.
static int take_digit(int *number, bool is_used, int base) {
  int digit = is_used ? *number % base : 0;
  *number /= is_used ? base : 1;
  return digit;
}

MvslSmallRuns mvsl_small_runs(MvslArena *arena, const MvslSmallProgram *program) {
  MvslProgramText text = mvsl_program_text(arena, program, 0);
  MvslSmallRuns runs = {0};
  for (int number = 0;; number++) {
    int rest = number;
    MvslSmallRun run = {.i = 1};
    run.k = take_digit(&rest, text.inputs & MVSL_USES_K, 2);
    run.n = take_digit(&rest, text.inputs & MVSL_USES_N, MVSL_SMALL_COUNT + 1);
    run.j = 1 + take_digit(&rest, text.inputs & MVSL_USES_J, 2);
    run.h = 1 + take_digit(&rest, text.inputs & MVSL_USES_H, 2);
    run.sharing = take_digit(&rest, mvsl_parameter_variables(program) > 0, MVSL_SHARING_COUNT);
    if (rest)
      break;
    MVSL_PUSH(arena, runs, run);
  }
  for (int i = 0; i < MVSL_RISK_COUNT; i++) {
    MvslRisk risk = mvsl_risks[i];
    risk.run.n += risk.input == MVSL_USES_N ? text.length : 0;
    risk.run.i += risk.input == MVSL_USES_I ? text.length : 0;
    if (text.inputs & risk.input)
      MVSL_PUSH(arena, runs, risk.run);
  }
  return runs;
}
