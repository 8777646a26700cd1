"""Questions that take several plans to answer: scenarios, sweeps, and the algorithms compared. Private."""
