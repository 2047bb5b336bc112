"""The planner's derivations in words. Importing any of these modules loads sympy."""
