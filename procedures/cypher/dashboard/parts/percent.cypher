// The fraction `share` as text. It is never rounded to none or to all.
CASE WHEN 0 < share < 0.01 THEN '< 1%' WHEN 0.99 < share < 1 THEN '> 99%' ELSE toString(toInteger(round(100 * share))) + '%' END
