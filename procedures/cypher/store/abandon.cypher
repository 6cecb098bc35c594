// Mark every staged run for deletion by removing its token.
// The caller holds the writers' lock, so no live writer is still building any of them.
MATCH (run:KPlexStaged)
REMOVE run.token
