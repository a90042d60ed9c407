import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "python" / "gradient_flow.py"
example = SimpleNamespace(**runpy.run_path(str(EXAMPLE)))


@pytest.mark.parametrize("name", example.EQUATIONS)
def test_the_error_is_of_first_order_in_the_step(name):
    cells, (m, first, last) = example.grid(31), example.EQUATIONS[name]
    errors = [example.error(cells, m, last, example.flow(cells, m, first, last, n_steps))
              for n_steps in (1, 2, 4)]
    assert errors[2] < errors[1] / 1.5 < errors[0] / 1.5**2


def test_the_picture_is_drawn(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example.main(7)
    assert (tmp_path / "gradient_flow.png").stat().st_size > 10000
