"""The writers of `bgtag tag`, one for each format."""
