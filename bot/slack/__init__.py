"""The Slack app: listeners, Block Kit, forms, delivery and the server."""
