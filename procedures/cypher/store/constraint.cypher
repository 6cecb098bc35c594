// One run for each name. The writers' lock rests on this too.
CREATE CONSTRAINT kplex_run_name IF NOT EXISTS FOR (run:KPlexRun) REQUIRE run.name IS UNIQUE
