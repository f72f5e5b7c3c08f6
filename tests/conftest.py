import pytest

import sage_kncp

from sage.misc.randstate import set_random_seed  # isort: skip


@pytest.fixture(autouse=True)
def seeded_with_default_options():
    set_random_seed(2009)
    yield
    sage_kncp.options._reset()
