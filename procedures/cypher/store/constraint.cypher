// Run names are unique. The writers' lock (lock.cypher) also depends on this constraint.
CREATE CONSTRAINT kplex_run_name IF NOT EXISTS FOR (run:KPlexRun) REQUIRE run.name IS UNIQUE
