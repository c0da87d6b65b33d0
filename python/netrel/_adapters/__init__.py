"""The networks of other tools. Each adapter imports its tool only when it is called, if at all."""
