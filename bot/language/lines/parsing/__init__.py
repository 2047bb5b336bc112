"""Text to `items`. `syntax` is the grammar; it calls on `keywords` and `brackets`, and tries `pairs` first."""
