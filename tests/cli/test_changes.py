import click
import pytest
from click.testing import CliRunner

from lpdeck.cli.changes import set_option


@click.command()
@set_option
def show(changes):
    click.echo([tuple(change) for change in changes])


def test_a_name_may_hold_colons_and_equals_signs():
    done = CliRunner().invoke(show, ["--set", "RHS:a:b=c=-4", "--set", "upper:x=inf"])
    assert done.output == "[('rhs', 'a:b=c', -4.0), ('upper', 'x', inf)]\n"


@pytest.mark.parametrize("text", ["X1=3", "price:X1=3", "cost:X1", "cost:=3", "cost:X1=nan"])
def test_a_malformed_change_is_a_usage_error(text):
    done = CliRunner().invoke(show, ["--set", text])
    assert done.exit_code == 2
    assert "Invalid value for '--set'" in done.output
