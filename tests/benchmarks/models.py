"""What the benchmark solves: the MPS files of a folder, and seeded decks."""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np

import lpdeck


class Model(NamedTuple):
    name: str
    mps: Path
    deck: Path | None = None  # the same problem as cards, which lpdeck reads instead
    optimum: float | None = None


def mps_files(folder):
    return sorted(p for p in folder.glob("*") if p.name.lower().endswith((".mps", ".mps.gz")))


def in_folder(folder):
    """An optima.csv in the folder, with the columns `file` and `optimum`, is checked against."""
    listed, optima = folder / "optima.csv", {}
    if listed.exists():
        rows = csv.DictReader(listed.read_text().splitlines())
        optima = {row["file"]: float(row["optimum"]) for row in rows}
    for path in mps_files(folder):
        name = path.name[: path.name.lower().rindex(".mps")]
        yield Model(name, path, optimum=optima.get(path.name))


def production(rng, products, months):
    """Make or store each product month by month, in one plant of limited hours."""
    stock_balance = np.kron(np.eye(products), np.eye(months, k=-1) - np.eye(months))
    hours = np.kron(rng.integers(2, 7, (1, products)) / 4, np.eye(months))
    matrix = np.block([[np.eye(products * months), stock_balance], [hours, 0 * hours]])
    orders = rng.integers(10, 60, products * months)
    cost = np.r_[rng.integers(40, 160, len(orders)), rng.integers(2, 20, len(orders))] / 10
    lower = np.r_[orders, np.full(months, -np.inf)]
    upper = np.r_[orders, np.ceil(1.2 * hours @ orders)]
    return lpdeck.Problem(-cost, matrix, lower, upper, 0, 150, maximize=True)


def transport(rng, mills, towns):
    """Ship from every mill to every town: a degenerate network."""
    matrix = np.vstack([np.kron(np.eye(mills), np.ones(towns)), np.tile(np.eye(towns), mills)])
    demand = rng.integers(10, 90, towns)
    supply = np.full(mills, np.ceil(1.1 * demand.sum() / mills))
    lower, upper = np.r_[np.full(mills, -np.inf), demand], np.r_[supply, demand]
    return lpdeck.Problem(-rng.integers(1, 99, mills * towns), matrix, lower, upper, maximize=True)


def product_mix(rng, resources, products):
    """Every product uses every resource: a full matrix."""
    matrix = rng.integers(1, 100, (resources, products)) / 10
    margin = rng.integers(50, 150, products)
    return lpdeck.Problem(margin, matrix, -np.inf, np.ceil(matrix.sum(1)), 0, 5, maximize=True)


DECKS = (
    (production, 1, 7),
    (transport, 5, 12),
    (product_mix, 20, 40),
    (production, 8, 12),
    (transport, 30, 60),
    (transport, 10, 150),
    (product_mix, 50, 1500),
    (product_mix, 250, 500),
    (production, 50, 20),
)


def generated(folder, count):
    for recipe, *sizes in DECKS[:count]:
        problem = recipe(np.random.default_rng(sizes), *sizes)
        name = "{}-{}x{}".format(recipe.__name__.replace("_", "-"), *sizes)
        model = Model(name, folder / f"{name}.mps", folder / f"{name}.dat")
        lpdeck.write(problem, model.mps)
        lpdeck.write(problem, model.deck, "deck")
        yield model
