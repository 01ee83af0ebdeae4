"""BioNetGen and NFsim."""

import re
import subprocess
from pathlib import Path

from simulators import bionetgen_home


def run_bngl(path: str) -> None:
    subprocess.run(["perl", bionetgen_home() / "BNG2.pl", path], check=True, capture_output=True)


def generated_network(path: str) -> list[dict]:
    """The reactions that BioNetGen generates, each with its full rate constant."""
    run_bngl(path)
    text = Path(path).with_suffix(".net").read_text()

    def block(name: str) -> list[list[str]]:
        return [line.split() for line in text.split(f"begin {name}\n")[1].split(f"end {name}")[0].splitlines()]

    values: dict[str, float] = {}
    for _, name, formula, *_ in block("parameters"):
        values[name] = eval(formula, {"__builtins__": {}}, values)
    species = {index: pattern for index, pattern, _ in block("species")}
    return [
        {
            "reactants": [species[index] for index in reactants.split(",")],
            "products": [species[index] for index in products.split(",")],
            "rate": eval(rate, {"__builtins__": {}}, values),
        }
        for _, reactants, products, rate, *_ in block("reactions")
    ]


def nfsim_course(path: str, observables: dict[str, str], seed: int) -> dict[str, list[float]]:
    """Runs the file's own NFsim action, with further observables and a seed."""
    added = "".join(f"  Molecules {name} {pattern}\n" for name, pattern in observables.items())
    text = Path(path).read_text().replace("end observables", f"{added}end observables")
    Path(path).write_text(re.sub(r'method=>"nf"', f'method=>"nf", seed=>{seed}', text))
    run_bngl(path)
    header, *rows = Path(path).with_suffix(".gdat").read_text().splitlines()
    columns = zip(*(map(float, row.split()) for row in rows), strict=True)
    return dict(zip(header.split()[1:], map(list, columns), strict=True))
