#include "passes/framework/tallies.h"

#include "dialect/arguments.h"

#include <string.h>

static bool declares(const MvslPass *pass, const char *counter) {
  for (int i = 0; i < MVSL_MAX_PASS_COUNTERS; i++)
    if (pass->counters[i].name && strcmp(pass->counters[i].name, counter) == 0)
      return true;
  return false;
}

MlirOperation mvsl_build_tally(MvslRewriter *rewriter, MvslBuilder *builder, const char *counter,
                               MlirValue amount) {
  MVSL_REQUIRE(rewriter, "`rewriter` is null");
  MVSL_CHECK(builder, counter, amount);
  MVSL_REQUIRE_OF(builder->before, declares(rewriter->pass, counter),
                  "'%s' is not among the pass's .counters", counter);
  MlirType type = mlirValueGetType(amount);
  MVSL_REQUIRE_OF(builder->before, mlirTypeEqual(type, mvsl_int_type(builder->context)),
                  "`amount` must be an Int, but is of type %s",
                  mvsl_type_text(&rewriter->arena, type));
  MlirOperation tally = MVSL_BUILD(builder, MVSL_OP_TALLY, amount);
  mvsl_set_attribute(tally, "counter", mvsl_name(builder->context, counter));
  return tally;
}
