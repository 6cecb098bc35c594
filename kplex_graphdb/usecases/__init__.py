"""The operations that work with any job, from start to end. The front ends call these."""
