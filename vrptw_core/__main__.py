"""`python -m vrptw_core` is the `vrptw` command."""

from .cli.main import main

raise SystemExit(main())
