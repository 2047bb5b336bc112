"""Questions and the planner's results, as replies that belong to no surface."""
