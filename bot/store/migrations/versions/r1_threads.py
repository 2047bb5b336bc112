"""Threads and handled events."""

from alembic import op
from sqlalchemy import Column, Double, Integer, Text

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "threads",
        Column("channel", Text, primary_key=True),
        Column("thread_ts", Text, primary_key=True),
        Column("question", Text, nullable=False),
        Column("scale", Text),
        Column("version", Integer, nullable=False),
        Column("updated_at", Double, nullable=False),
    )
    op.create_table(
        "handled_events",
        Column("key", Text, primary_key=True),
        Column("handled_at", Double, nullable=False, index=True),
    )
