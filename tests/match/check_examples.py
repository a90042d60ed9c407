"""Runs the stipple and depots examples, whose directory is the argument."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

EXAMPLES = Path(sys.argv[1]).resolve()


class Examples(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name)

    def call(self, name: str, *arguments: str, status: int = 0) -> str:
        done = subprocess.run(
            [str(EXAMPLES / name), *arguments], cwd=self.directory, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def stipple(self, picture: bytes, status: int = 0) -> str:
        (self.directory / "in.pgm").write_bytes(picture)
        return self.call("stipple", "30", "in.pgm", status=status)

    def test_dots_follow_the_ink(self) -> None:
        """Black at the top left and half grey at the top right, in each form of the format."""
        for picture in (
            b"P2\r\n# a comment\r\n3 2\r\n2\r\n0 2 1\r\n2 2 2",
            b"P5 3 2 200\n" + bytes([0, 200, 100, 200, 200, 200]),
            b"P5 3 2 512\n" + bytes([0, 0, 2, 0, 1, 0, 2, 0, 2, 0, 2, 0]),
        ):
            self.stipple(picture)
            drawing = (self.directory / "stipple.svg").read_text()
            dots = re.findall(r'cx="(\d).*?" cy="(\d)', drawing)
            self.assertEqual(sorted(dots), 20 * [("0", "0")] + 10 * [("2", "0")])

    def test_bad_input_is_named(self) -> None:
        self.assertIn("not a PGM", self.stipple(b"\x89PNG", status=1))
        self.assertIn("pixel 2", self.stipple(b"P5 3 2 255\n\0\0", status=1))
        self.assertIn("no mass", self.stipple(b"P2 1 1 9 9", status=1))
        self.assertIn("absent.pgm", self.call("stipple", "5", "absent.pgm", status=1))
        self.assertIn("usage", self.call("stipple", "0", status=2))

    def test_only_full_depots_charge_a_fee(self) -> None:
        rows = [line.split()[-5:] for line in self.call("depots").splitlines()[1:-1]]
        capacities, nearest, loads, _, fees = ([float(x) for x in column] for column in zip(*rows))
        self.assertAlmostEqual(sum(loads), sum(nearest), delta=0.005 * 2 * len(rows))
        self.assertTrue(any(fees))
        for capacity, load, fee in zip(capacities, loads, fees):
            self.assertTrue(load == capacity if fee > 0 else fee == 0 and load <= capacity)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
