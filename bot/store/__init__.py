"""Threads, handled events and saved tests, in SQLite or PostgreSQL."""
