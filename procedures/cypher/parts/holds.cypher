// Whether `x` meets the condition `c`, which has a range for each type that its value can have.
any(range IN c.ranges WHERE {{parts/compare}})
