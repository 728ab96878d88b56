mvsl_component(passes
  analysis/liveness.c analysis/numbering.c analysis/sharing.c analysis/uniqueness.c
  borrowing.c checks.c lifetimes.c rewriter.c run.c table.c
  borrow_constants.c move_last_use.c move_temporaries.c unique.c)
