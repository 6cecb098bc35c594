// The fraction `share` as a percentage. It is never rounded down to 0% or up to 100%.
CASE WHEN 0 < share < 0.01 THEN '< 1%' WHEN 0.99 < share < 1 THEN '> 99%' ELSE toString(toInteger(round(100 * share))) + '%' END
