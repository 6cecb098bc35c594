// The overview's search, for a run of communities alone.
MATCH (:KPlexRun {name: $run, mode: 'communities'})
CALL () {
{{overview/search}}
}
RETURN Member, `Is in`, Members, __choice
