mvsl_component(passes
  # The frame, and the rewrites that passes share.
  borrowing.c bounds.c checks.c dissolve.c lifetimes.c rewriter.c run.c sinking.c specialise.c table.c
  analysis/call_graph.c analysis/callees.c analysis/escape.c analysis/liveness.c
  analysis/numbering.c analysis/overwrites.c analysis/print.c analysis/sharing.c
  analysis/uniqueness.c
  # The passes.
  borrow.c borrow_constants.c conventions.c dead_store.c devirtualize.c inline.c move_last_use.c
  move_parts.c move_temporaries.c reuse.c stack_arrays.c static_arrays.c unique.c unique_calls.c
  unique_loops.c loops/entry.c loops/flag.c loops/hoist.c loops/loops.c loops/premises.c loops/version.c)
