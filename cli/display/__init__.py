"""What the commands show besides results: messages, progress and status."""
