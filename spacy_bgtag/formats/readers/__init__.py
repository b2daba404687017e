"""The readers of `bgtag tag`, one for each format. Each is imported when it is needed."""
