"""crnverifier, crnsimulator and Peppercorn."""

import re
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp


def parsed_sizes(path: str) -> dict[str, list[int]]:
    from crnsimulator import parse_crn_file
    from crnverifier.crn_parser import parse_crn_file as parse_for_verifier

    parsed = {"crnverifier": parse_for_verifier(path), "crnsimulator": parse_crn_file(path)}
    return {name: [len(species), len(reactions)] for name, (reactions, species) in parsed.items()}


def formal_network(path: str) -> tuple[list[tuple], dict[str, float]]:
    from crnsimulator import parse_crn_file

    reactions, species = parse_crn_file(path)
    amounts = {name: float(amount) for name, (_, amount) in species.items()}
    return [(reactants, products, float(rates[0])) for reactants, products, rates in reactions], amounts


def enumerated(pil: str) -> tuple[list[tuple], dict[str, float], dict[str, str]]:
    """Peppercorn's condensed reactions in nM and seconds, with the fuels folded into the rates.

    Also gives the initial amounts, and the formal species that each signal strand stands for.
    """
    from peppercornenumerator import Enumerator
    from peppercornenumerator.input import read_pil
    from peppercornenumerator.objects import clear_memory

    clear_memory()
    complexes, _ = read_pil(pil)
    declared = re.findall(r"^(\w+) = .* @(initial|constant) (\S+) nM", pil, re.MULTILINE)
    fuels = {name: float(amount) for name, mode, amount in declared if mode == "constant"}
    amounts = {name: float(amount) for name, mode, amount in declared if mode == "initial"}
    enumerator = Enumerator(list(complexes.values()), named_complexes=list(complexes.values()))
    enumerator.reject_remote = True
    enumerator.enumerate()
    enumerator.condense()

    reactions = []
    for reaction in enumerator.condensed_reactions:
        sides = (reaction.reactants, reaction.products)
        reactants, products = ([each.name for each in side] for side in sides)
        rate = reaction.rate_constant[0] * 1e-9 ** (len(reactants) - 1)
        rate *= np.prod([fuels.get(name, 1) for name in reactants])
        reactions.append(([x for x in reactants if x not in fuels], [x for x in products if x not in fuels], rate))
    return reactions, amounts, {name: re.sub(r"^r\d+_\d+_", "", name) for name in amounts}


def implements(formal: list[tuple], pil: str) -> bool:
    """Whether crnverifier accepts a CRN bisimulation. Wastes, which never react, are left out."""
    from crnverifier import crn_bisimulation_test

    reactions, _, signals = enumerated(pil)
    alive = {name for reactants, _, _ in reactions for name in reactants} | set(signals)
    implementation = [[reactants, [name for name in products if name in alive]] for reactants, products, _ in reactions]
    used = {name for reaction in implementation for side in reaction for name in side}
    meaning = {name: [species] for name, species in signals.items() if name in used}
    # The search is exponential without a proposal: an intermediate stands for the signals that it lets go of.
    for reactants, products in implementation:
        if len(reactants) == 1 and reactants[0] not in signals:
            meaning[reactants[0]] = [signals[name] for name in products]
    formals = {name for reactants, products, _ in formal for name in reactants + products}
    reactions = [[reactants, products] for reactants, products, _ in formal]
    return crn_bisimulation_test(reactions, implementation, formals, interpretation=meaning)[0]


def is_correct(crn: str, pil: str) -> bool:
    return implements(formal_network(crn)[0], Path(pil).read_text())


def gates_by_reaction(crn: str, pil: str) -> list[tuple[tuple, str]]:
    """Takes each reaction's gates out of the one file, with the signals and the back strand that they use."""
    text = Path(pil).read_text()
    lengths = re.findall(r"^length .*", text, re.MULTILINE)
    lines = {line.split()[0]: line for line in text.splitlines() if "@" in line}
    order = [name for name, line in lines.items() if " = h t" in line]
    gates = []
    for index, reaction in enumerate(formal_network(crn)[0]):
        reactants, products, _ = reaction
        back = "back" + "_".join(str(order.index(name)) for name in reactants)
        own = re.compile(rf"(link|produce){index}$|r{index}_\d+_")
        names = [name for name in lines if own.match(name) or name in (*reactants, back)]
        used = set(re.findall(r"\w+", " ".join(lines[name] for name in names)))
        domains = [line for line in lengths if line.split()[1] in used]
        gates.append((reaction, "".join(f"{line}\n" for line in domains + [lines[name] for name in names])))
    return gates


def correct_by_reaction(crn: str, pil: str) -> list[bool]:
    return [implements([reaction], gates) for reaction, gates in gates_by_reaction(crn, pil)]


def enumerated_by_reaction(crn: str, pil: str) -> tuple[list[tuple], dict[str, float], dict[str, str]]:
    """For a system too large to enumerate whole: each reaction's gates alone, joined at the signals.

    Strands that differ only in their history are one species here.
    """
    joined = []
    for index, (_, gates) in enumerate(gates_by_reaction(crn, pil)):
        reactions, _, signals = enumerated(gates)
        for reactants, products, rate in reactions:
            if all(signals.get(name, name) == name for name in reactants):
                sides = ([signals.get(name, f"{name}_of_{index}") for name in side] for side in (reactants, products))
                joined.append((*sides, rate))
    amounts = formal_network(crn)[1]
    return joined, amounts, {name: name for name in amounts}


def course(reactions: list[tuple], amounts: dict[str, float], times: np.ndarray) -> dict[str, np.ndarray]:
    reacting = {name for reactants, _, _ in reactions for name in reactants}
    names = sorted(reacting | set(amounts))
    index = {name: at for at, name in enumerate(names)}
    change = np.zeros((len(names), len(reactions)))
    for at, (reactants, products, _) in enumerate(reactions):
        for name in reactants:
            change[index[name], at] -= 1
        for name in filter(index.__contains__, products):
            change[index[name], at] += 1
    pairs = np.array([[index[name] for name in reactants] + [-1] * (2 - len(reactants)) for reactants, _, _ in reactions])
    rates = np.array([rate for _, _, rate in reactions])

    def slope(_time: float, state: np.ndarray) -> np.ndarray:
        return change @ (rates * np.append(state, 1)[pairs].prod(axis=1))

    start = [amounts.get(name, 0) for name in names]
    solution = solve_ivp(slope, (0, times[-1]), start, t_eval=times, method="BDF", rtol=1e-6, atol=1e-9)
    return dict(zip(names, solution.y, strict=True))


def largest_gap(crn: str, pil: str, seconds: float, whole: bool = True) -> dict[str, float]:
    """How far, in nM, the DNA's free signals ever are from the formal network's, and how far those move."""
    times = np.linspace(0, seconds, 200)
    formal = course(*formal_network(crn), times)
    reactions, amounts, signals = enumerated(Path(pil).read_text()) if whole else enumerated_by_reaction(crn, pil)
    dna = course(reactions, amounts, times)
    totals = {name: sum(dna[strand] for strand, species in signals.items() if species == name) for name in formal}
    return {
        "gap": max(float(np.abs(totals[name] - formal[name]).max()) for name in formal),
        "swing": max(float(np.ptp(values)) for values in formal.values()),
    }
