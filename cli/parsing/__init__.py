"""From the words of a command line to a command's arguments, with typer or without it."""
