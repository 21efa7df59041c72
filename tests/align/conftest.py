import pytest

from yinyi_pipeline.models.model import default_model
from yinyi_workers.extraction import extractor_for


@pytest.fixture
def extractor():
    return extractor_for(default_model())
