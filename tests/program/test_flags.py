"""Every flag that --help lists is used by some test, for some command."""

import re
from pathlib import Path

from support import ProgramTest


class Flags(ProgramTest):
    def flags_of(self, *command):
        options, _, commands = self.text(*command, "--help").partition("\nSubcommands:")
        flags = {name for line in re.findall(r"^  (-\S+)", options, re.M) for name in line.split(",")}
        return flags.union(*(self.flags_of(*command, name) for name in re.findall(r"^  (\w+)", commands, re.M)))

    def test_every_flag_is_used(self):
        tests = "".join(path.read_text() for path in Path(__file__).parent.glob("test_*.py"))
        flags = self.flags_of()
        self.assertGreater(len(flags), 40)
        self.assertEqual({name for name in flags if not re.search(f'[" ]{name}[" ]', tests)}, set())

    def test_help_has_a_short_name(self):
        self.assertEqual(self.text("-h"), self.text("--help"))
