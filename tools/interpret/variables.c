// The variables of a run, as one stack across all calls.
//
// A name always means the newest instance of its variable: a call binds every variable that its
// body can name, captures included, and ends them all before it returns.
#include "tools/interpret/machine.h"

struct MvslActiveVariable {
  const MvslVariable *variable;
  MvslDatum value;
  MvslActiveVariable *older;  // the one bound just before
  MvslActiveVariable *hidden; // the same variable in a call further out
};

void mvsl_machine_bind(MvslMachine *machine, const MvslVariable *variable, MvslDatum value) {
  MvslActiveVariable *active = mvsl_machine_allocate(machine, sizeof *active);
  *active =
      (MvslActiveVariable){variable, value, machine->newest, machine->by_index[variable->index]};
  machine->newest = active;
  machine->by_index[variable->index] = active;
}

void mvsl_machine_unbind_to(MvslMachine *machine, const MvslActiveVariable *mark) {
  while (machine->newest != mark) {
    MvslActiveVariable *active = machine->newest;
    machine->newest = active->older;
    machine->by_index[active->variable->index] = active->hidden;
    mvsl_datum_destroy(machine, active->value);
    mvsl_machine_free(active);
  }
}

MvslDatum *mvsl_machine_variable(MvslMachine *machine, const MvslVariable *variable) {
  MvslDatum *value = &machine->by_index[variable->index]->value;
  return value->kind == MVSL_DATUM_PLACE ? value->place : value;
}
