import gc

import pytest

from brick.deep import make_room

pytest.register_assert_rewrite("engines")
make_room()
gc.set_threshold(200_000, 20, 20)


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """Tests start from an empty cache, and leave the user's alone."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BRICK_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("BRICK_DEBUG", "1")
        yield
