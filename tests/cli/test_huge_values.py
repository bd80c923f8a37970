"""Values near the largest double, whose sums overflow. The suite makes any warning an error."""

from tests.cli.support import run

OPTIMAL = """Maximize
 3.5 x + 3.5 y + 1e300 z
Subject To
 a: 5e-324 x + 1e200 y + z <= 0
 b: -1.7e308 x + 1e-308 y + 3.5 z <= 2
Bounds
 x <= 5
End
"""
INFEASIBLE = "Maximize\n 0 x\nSubject To\n a: -1e308 x = 1\nBounds\n x <= 5\nEnd\n"


def test_no_command_warns_of_overflow(tmp_path):
    (golden := tmp_path / "a.json").write_text(run("solve", "--json", cards=OPTIMAL).stdout)
    assert run("compare", "--strict", "-", golden, cards=OPTIMAL).stdout == "<stdin>: agrees\n"
    assert "binding" in run("solve", "--sensitivity", cards=OPTIMAL).stdout
    assert "optimal" in run("sweep", "-", "rhs:a", "--from=0", "--to=5", cards=OPTIMAL).stdout
    assert "CONFLICT" in run("solve", "--explain", cards=INFEASIBLE).stdout
