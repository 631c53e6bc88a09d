"""`python -m s2bsp` is the command."""
from .installation import become_command

become_command()
