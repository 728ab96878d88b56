// Puts an exported file together: the language's prelude, the program's structs and functions as
// members of one type, whose scope hides the libraries' names, and the entry points.
#include "tools/export/export.h"

#include "tools/export/writer.h"

static void write_program(PeerWriter *w, const MvslProgram *program) {
  MVSL_EACH (type, program->structs)
    mvsl_peer_struct(w, type);
  w->function = &w->flow.functions[program->literal_count];
  PeerBody outer = mvsl_peer_begin_member(w);
  int mark =
      mvsl_peer_open(w, PEER_SPELL(w, "static func runProgram() {", "static void runProgram() {"));
  PeerCode result = mvsl_peer_value(w, program->body);
  mvsl_peer_builtin(w, MVSL_BUILTIN_PRINT, program->body->type, &result);
  mvsl_peer_close(w, mark, "}");
  mvsl_peer_end_member(w, outer);
}

static const char *write_file(PeerWriter *w, const MvslProgram *program) {
  const PeerFrame *frame = PEER_SPELL(w, &mvsl_swift_frame, &mvsl_cpp_frame);
  w->flow.arena = w->arena;
  mvsl_flow_record(&w->flow, program);
  mvsl_flow_decide(&w->flow);
  w->names = MVSL_NEW_ARRAY(w->arena, const PeerName *, program->variable_count + 1);
  mvsl_peer_reserve(w, frame->reserved);
  write_program(w, program);
  return mvsl_format(w->unit.arena, "%s%s\n%s", frame->before,
                     mvsl_peer_render(w, w->members.items, w->members.count), frame->after);
}

static const char *try_writing(PeerWriter *w, const MvslProgram *program) {
  if (setjmp(w->unit.on_error))
    return NULL;
  return write_file(w, program);
}

const char *mvsl_export(MvslArena *arena, const MvslSource *source, const MvslProgram *program,
                        MvslPeerLanguage language, FILE *errors) {
  PeerWriter *w = MVSL_NEW(arena, PeerWriter);
  w->unit = (MvslUnit){.source = source, .errors = errors, .arena = arena};
  w->arena = &w->unit.scratch;
  w->is_swift = language == MVSL_PEER_SWIFT;
  const char *text = try_writing(w, program);
  mvsl_arena_release(w->arena);
  return text;
}
