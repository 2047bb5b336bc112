"""An answer in the view that was asked for, and its charts and pictures."""
