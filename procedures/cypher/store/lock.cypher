// Keep other writers waiting until this transaction ends, and leave nothing behind.
// The uniqueness constraint locks the empty name, which no run may have.
CREATE (lock:KPlexRun {name: ''})
DELETE lock
