"""The ppv bot: a language, its replies, and the Slack and terminal surfaces."""
