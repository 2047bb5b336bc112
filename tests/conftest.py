import os

import pytest
from hypothesis import HealthCheck, settings

from bot.conversation import Conversation
from bot.settings import StoreSettings
from bot.store.store import Store
from tests.stand_in.processes import POSTGRES, clean_environment, new_postgres_database

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def isolated(monkeypatch, tmp_path):
    """No test sees the developer's settings or data, and Slack's address is always on loopback."""
    for name in os.environ.keys() - clean_environment().keys():
        monkeypatch.delenv(name)
    monkeypatch.setenv("SLACK_API_URL", "http://127.0.0.1:0/api/")
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/ppv.sqlite3")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sqlite(tmp_path):
    return f"sqlite:///{tmp_path}/data/ppv.sqlite3"


@pytest.fixture
def postgres():
    if not POSTGRES:
        pytest.skip("needs a PostgreSQL server: run under .ci/with-postgres")
    with new_postgres_database() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgres"])
def database(request):
    return StoreSettings(database_url=request.getfixturevalue(request.param)).database


@pytest.fixture
def conversation(sqlite):
    store = Store(sqlite)
    yield Conversation(lambda: store, "T1")
    store.close()
