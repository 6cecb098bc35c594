// The --node-where and --rel-where conditions of `run`, parsed from their stored form (docs/schema.md).
[c IN [name IN keys(run) WHERE name STARTS WITH 'condition' | run[name]] | {
  side: CASE c[0] WHEN 'node' THEN 0 ELSE 1 END, property: c[1], operator: c[2],
  ranges: [ends IN [i IN range(3, size(c) - 1, 3) | [v IN c[i + 1..i + 3] | CASE c[i]
    WHEN 'toInteger' THEN toInteger(v) WHEN 'toFloat' THEN toFloat(v) WHEN 'toBoolean' THEN toBoolean(v)
    WHEN 'date' THEN date(v) WHEN 'datetime' THEN datetime(v) WHEN 'localdatetime' THEN localdatetime(v) ELSE v END]]
    | {low: ends[0], high: ends[1]}]
}]
