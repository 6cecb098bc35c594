// The same search as on the Overview page, but with no rows unless the run is one of communities.
MATCH (:KPlexRun {name: $run, mode: 'communities'})
CALL () {
{{dashboard/overview/search}}
}
RETURN Member, `Is in`, Members, __choice
