"""Questions that take several plans to answer: scenarios side by side, sweeps, and the algorithms compared."""
