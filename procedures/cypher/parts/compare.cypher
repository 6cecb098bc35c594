// Whether `x` meets a condition, where the values from `low` to `high` equal the condition's. Null if x has another
// type. A pull knows each operator beforehand, and uses only its line (read/pull/conditions.py).
CASE c.operator
  WHEN '=' THEN range.low <= x <= range.high
  WHEN '<>' THEN x < range.low OR x > range.high
  WHEN '<' THEN x < range.low
  WHEN '<=' THEN x <= range.high
  WHEN '>' THEN x > range.high
  WHEN '>=' THEN x >= range.low
END
