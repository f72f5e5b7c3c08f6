import pytest

import sage_kncp  # which starts Sage for all tests


@pytest.fixture(autouse=True)
def seeded_with_default_options():
    from sage.misc.randstate import set_random_seed

    set_random_seed(2009)
    yield
    sage_kncp.options._reset()
