"""A workspace's own tests."""

from alembic import op
from sqlalchemy import Column, Text

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.create_table(
        "saved_tests",
        Column("workspace", Text, primary_key=True),
        Column("key", Text, primary_key=True),
        Column("test", Text, nullable=False),
    )
