import pytest

from yinyi_pipeline.extract.extractor import Extractor
from yinyi_pipeline.models.model import default_model


@pytest.fixture(scope="session")
def extractor():
    return Extractor(default_model())
