"""The static site: its layout, pages, downloads and the data that its scripts load."""
