mvsl_component(passes
  # The frame, and the rewrites that passes share.
  borrowing.c checks.c dissolve.c lifetimes.c reserving.c rewriter.c run.c sinking.c specialise.c
  table.c loops/counted.c
  analysis/call_graph.c analysis/callees.c analysis/escape.c analysis/liveness.c
  analysis/numbering.c analysis/overwrites.c analysis/print.c analysis/sharing.c
  analysis/uniqueness.c analysis/assumptions.c analysis/families.c analysis/growth.c analysis/independence.c rewrites/budget.c
  # The passes.
  borrow.c borrow_constants.c conventions.c dead_store.c devirtualize.c inline.c move_last_use.c
  move_parts.c move_temporaries.c reuse.c stack_arrays.c static_arrays.c unique.c unique_calls.c
  unique_loops.c loops/entry.c loops/flag.c loops/hoist.c loops/loops.c loops/premises.c loops/version.c
  # What the driver runs for every strategy.
  tuning/bounds.c tuning/drop_bounds.c tuning/join_appends.c tuning/skip_fills.c
  tuning/tuning.c tuning/unroll.c)
