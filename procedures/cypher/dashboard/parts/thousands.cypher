// The whole number `n` as text, with commas.
reduce(text = '', i IN range(1, size(toString(n))) | text + substring(toString(n), i - 1, 1)
  + CASE WHEN i < size(toString(n)) AND (size(toString(n)) - i) % 3 = 0 THEN ',' ELSE '' END)
