"""Site depots and plan delivery routes with time windows.

The names in `__all__` are the whole public API. Every module in this package is private, and may change.
"""

import lazy_loader

# The names are listed in __init__.pyi. Each loads when it is first used, so a command pays only for its own libraries.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
