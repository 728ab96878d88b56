#include "dialect/counters.h"

#include "dialect/report.h"
#include "support/vector.h"

#include <string.h>

// clang-format off
static const char *const taken_names[] = {
    // The counters of the runtime and of mvsl-bench, and the other measure of an experiment.
    "allocations", "frees", "bytes_allocated", "peak_bytes", "buffer_copies", "bytes_copied",
    "retains", "releases", "uniqueness_checks", "buffers_made", "bytes_filled", "wasted_bytes",
    "instructions", "compile_seconds", "code_bytes", "time",
    // What Google Benchmark writes beside the counters of a run.
    "name", "family_index", "per_family_instance_index", "run_name", "run_type", "repetitions",
    "repetition_index", "threads", "aggregate_name", "aggregate_unit", "error_occurred",
    "error_message", "iterations", "real_time", "cpu_time", "time_unit", "label",
    "bytes_per_second", "items_per_second"};
// clang-format on

static bool is_letter(char c) { return c >= 'a' && c <= 'z'; }

// Such a name needs no quoting in JSON, CSV, Java or the name of a file.
static bool is_word(MlirStringRef name) {
  for (const char *c = name.data; c < name.data + name.length; c++)
    if (!is_letter(*c) && *c != '_' && (*c < '0' || *c > '9'))
      return false;
  return name.length && name.length <= MVSL_LONGEST_COUNTER_NAME && is_letter(name.data[0]);
}

const char *mvsl_check_counter_name(MlirStringRef name) {
  if (!is_word(name))
    return "the name of a counter is up to 47 lower-case letters, digits and underscores, and "
           "starts with a letter";
  for (int i = 0; i < MVSL_COUNT(taken_names); i++)
    if (mlirStringRefEqual(name, mvsl_string(taken_names[i])))
      return "that is the name of a built-in counter, or of another field of mvsl-bench's report";
  bool is_of_jvm = name.length >= strlen("jvm_") && memcmp(name.data, "jvm_", strlen("jvm_")) == 0;
  return is_of_jvm ? "names that start with 'jvm_' are for built-in counters" : NULL;
}

int mvsl_added_counter_count(MlirOperation module) {
  MlirAttribute list = mvsl_attribute(module, MVSL_ADDED_COUNTERS);
  return list.ptr && mlirAttributeIsAArray(list) ? (int)mlirArrayAttrGetNumElements(list) : 0;
}

MlirStringRef mvsl_added_counter_name(MlirOperation module, int index) {
  MVSL_REQUIRE(index >= 0 && index < mvsl_added_counter_count(module), "`index` is out of range");
  MlirAttribute name = mlirArrayAttrGetElement(mvsl_attribute(module, MVSL_ADDED_COUNTERS), index);
  return mlirAttributeIsAString(name) ? mlirStringAttrGetValue(name) : mvsl_string("");
}

int mvsl_find_added_counter(MlirOperation module, MlirStringRef name) {
  for (int i = 0; i < mvsl_added_counter_count(module); i++)
    if (mlirStringRefEqual(name, mvsl_added_counter_name(module, i)))
      return i;
  return -1;
}

int mvsl_counter_of(MlirOperation tally) {
  MVSL_REQUIRE_OF(tally, mvsl_kind(tally) == MVSL_OP_TALLY, "the op is no tally");
  MlirOperation module = tally;
  while (module.ptr && mlirModuleIsNull(mlirModuleFromOperation(module)))
    module = mlirOperationGetParentOperation(module);
  MlirStringRef name = mlirStringAttrGetValue(mvsl_attribute(tally, "counter"));
  return module.ptr ? mvsl_find_added_counter(module, name) : -1;
}

bool mvsl_verify_counters(MlirOperation op, MlirAttribute list) {
  if (mlirModuleIsNull(mlirModuleFromOperation(op)))
    return mvsl_op_error(op, "has the attribute '%s', which is for a module", MVSL_ADDED_COUNTERS);
  if (!mlirAttributeIsAArray(list) || mvsl_added_counter_count(op) > MVSL_MAX_ADDED_COUNTERS)
    return mvsl_op_error(op, "needs a list of at most %d names in its attribute '%s'",
                         MVSL_MAX_ADDED_COUNTERS, MVSL_ADDED_COUNTERS);
  for (int i = 0; i < mvsl_added_counter_count(op); i++) {
    MlirStringRef name = mvsl_added_counter_name(op, i);
    const char *fault = mvsl_find_added_counter(op, name) < i ? "it is listed twice"
                                                              : mvsl_check_counter_name(name);
    if (fault)
      return mvsl_op_error(op, "cannot have the counter '%.*s': %s", (int)name.length, name.data,
                           fault);
  }
  return true;
}
