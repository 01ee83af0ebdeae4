"""Outside simulators behind one face: load a file, and get back `run(time, seed)`, which gives the final counts.

Each takes the path of an export without its extension, and is set up in the fastest exact way that we found.
"""

import importlib.util
import json
import subprocess
from collections.abc import Callable
from pathlib import Path

Run = Callable[[float, int], dict[str, float]]


def bionetgen_home() -> Path:
    return Path(importlib.util.find_spec("bionetgen").origin).parent / "bng-linux"


def json_network(stem: str) -> tuple[dict[str, int], list[dict]]:
    network = json.loads(Path(f"{stem}.json").read_text())["network"]
    return {each["id"]: each["count"] for each in network["species"]}, network["reactions"]


def libroadrunner(stem: str) -> Run:
    import roadrunner

    runner = roadrunner.RoadRunner(f"{stem}.sbml")
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size = False
    ids = runner.model.getFloatingSpeciesIds()

    def run(time: float, seed: int) -> dict[str, float]:
        runner.reset()
        runner.integrator.seed = seed
        return dict(zip(ids, runner.simulate(0, time, 2, ids)[-1], strict=True))

    return run


def copasi(stem: str, method: str = "directMethod") -> Run:
    import basico

    model = basico.load_model(f"{stem}.sbml")

    def run(time: float, seed: int) -> dict[str, float]:
        options = {"seed": seed, "use_seed": True, "max_steps": 2**31 - 1, "use_numbers": True}
        table = basico.run_time_course(model=model, duration=time, intervals=1, method=method, **options)
        return table.iloc[-1].to_dict()

    return run


def copasi_gibson_bruck(stem: str) -> Run:
    return copasi(stem, "stochastic")


def gillespy2(stem: str) -> Run:
    import gillespy2

    model, errors = gillespy2.import_SBML(f"{stem}.sbml")
    if errors:
        raise RuntimeError(errors)
    model.timespan([0, 1])
    solver = gillespy2.SSACSolver(model=model)

    def run(time: float, seed: int) -> dict[str, float]:
        model.timespan([0, time])
        [course] = solver.run(t=time, seed=seed)
        return {name: course[name][-1] for name in model.listOfSpecies}

    return run


def bionetgen(stem: str) -> Run:
    """BioNetGen's SSA on the network that it generates from our BNGL. The counts are the observables."""
    model = Path(f"{stem}.bngl").read_text().split("end model")[0]
    Path(f"{stem}-net.bngl").write_text(f"{model}end model\ngenerate_network({{overwrite=>1,max_iter=>10000}})\n")
    folder = Path(stem).parent
    subprocess.run(["perl", bionetgen_home() / "BNG2.pl", f"{stem}-net.bngl"], cwd=folder, check=True, capture_output=True)
    net = f"{stem}-net.net"
    # When a species that reacts with nothing first appears, the simulator asks whether to extend the network.
    replies = b"continue\n" * len(Path(net).read_text().splitlines())

    def run(time: float, seed: int) -> dict[str, float]:
        command = ["-o", f"{stem}-net", "-p", "ssa", "-h", str(seed), "--cdat", "1", "-g", net, net, str(time), "1"]
        subprocess.run([bionetgen_home() / "bin/run_network", *command], input=replies, check=True, capture_output=True)
        lines = Path(f"{stem}-net.gdat").read_text().splitlines()
        return dict(zip(lines[0].split()[2:], map(float, lines[-1].split()[1:]), strict=True))

    return run


def rebop(stem: str, sparse: bool = True) -> Run:
    import rebop

    counts, reactions = json_network(stem)
    system = rebop.Gillespie()
    for reaction in reactions:
        system.add_reaction(reaction["rate"], reaction["reactants"], reaction["products"])

    def run(time: float, seed: int) -> dict[str, float]:
        course = system.run(counts, tmax=time, nb_steps=1, rng=seed, sparse=sparse)
        return {name: float(course[name][-1]) for name in course.data_vars}

    return run


def rebop_dense(stem: str) -> Run:
    return rebop(stem, sparse=False)


def ppsim(stem: str) -> Run:
    """All pools become one population, and rates become the chances of an ordered meeting's outcomes.

    Its "Gillespie" method is left out: set up this way, it does not give the network's distribution.
    """
    import ppsim

    counts, reactions = json_network(stem)
    size = sum(counts.values())
    rates: dict[tuple[str, str], dict[tuple[str, str], float]] = {}

    def add(pair: tuple[str, str], outcome: tuple[str, str], rate: float) -> None:
        outcomes = rates.setdefault(pair, {})
        outcomes[outcome] = outcomes.get(outcome, 0) + rate

    for reaction in reactions:
        before, after, rate = tuple(reaction["reactants"]), tuple(reaction["products"]), reaction["rate"]
        if len(before) == 1:
            for other in counts:
                add((*before, other), (*after, other), rate / (size - 1))
        elif before[0] == before[1]:
            add(before, after, rate)
        else:
            # Using both orders of a meeting halves the number of meetings that ppsim has to draw.
            add(before, after, rate / 2)
            add(before[::-1], after[::-1], rate / 2)
    top = max(sum(outcomes.values()) for outcomes in rates.values()) * (1 + 1e-9)
    rule = {pair: {outcome: rate / top for outcome, rate in outcomes.items()} for pair, outcomes in rates.items()}
    start = {name: count for name, count in counts.items() if count > 0}
    simulation = ppsim.Simulation(start, rule, transition_order="asymmetric", seed=1)

    def run(time: float, _seed: int) -> dict[str, float]:
        simulation.reset(start)
        span = time * top * (size - 1)
        simulation.run(span, history_interval=span, stopping_interval=span, timer=False)
        return {name: int(count) for name, count in simulation.config_dict.items()}

    return run


SIMULATORS: dict[str, Callable[[str], Run]] = {
    each.__name__: each
    for each in (libroadrunner, copasi, copasi_gibson_bruck, gillespy2, bionetgen, rebop, rebop_dense, ppsim)
}


def final_counts(name: str, stem: str, time: float, runs: int) -> list[dict[str, float]]:
    run = SIMULATORS[name](str(Path(stem).resolve()))
    # Seeds that lie far apart, as some generators start out alike from neighbouring ones.
    seeds = [1 + index * 2654435761 % 2**31 for index in range(runs)]
    return [{species: float(count) for species, count in run(time, seed).items()} for seed in seeds]
