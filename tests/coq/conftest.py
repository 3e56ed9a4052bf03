import pytest
from coq.compiling import Batch


@pytest.fixture(scope="session")
def batch(tmp_path_factory):
    return Batch(tmp_path_factory.mktemp("coq"))
