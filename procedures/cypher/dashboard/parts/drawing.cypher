// Turns `heading`, `dots` and `lines` into nodes and relationships for NeoDash to draw. NeoDash treats any map with
// these keys as a node or a relationship, so a picture can show links that are not in the database. A dot's `place` is
// a key of the card's `nodePositions`: see show/neodash/cards.py.
RETURN [{identity: 1000, labels: ['Dot'], properties: {name: heading, size: 0.01, color: 'transparent'}}]
    + [dot IN dots | {identity: dot.place, labels: ['Dot'], properties: dot {.name, .size, .color}}] AS nodes,
  [line IN lines | {identity: line.from * 1000 + line.to, start: line.from, end: line.to, type: ' ',
    properties: line {.color, .width}}] AS links
