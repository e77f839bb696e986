"""The same problems on HiGHS, CP-SAT and SCIP."""
