"""Prepares text for tagging: look-up forms, tokens, token classes and sentence boundaries."""
