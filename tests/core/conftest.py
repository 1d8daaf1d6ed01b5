"""Settings for the core's tests."""

import gc

# SymPy makes many small objects and keeps them in caches, which the collector would scan again and
# again at its usual pace.
gc.set_threshold(100_000, 50, 100)


def pytest_sessionfinish():
    """Pytest ends with several full collections, which would scan those caches for seconds."""
    gc.freeze()
