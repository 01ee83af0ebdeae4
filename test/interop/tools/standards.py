"""The reference validators of SBML, SED-ML and COMBINE archives."""

import zipfile


def sbml_problems(path: str) -> list[str]:
    import libsbml

    document = libsbml.readSBML(path)
    document.checkConsistency()
    return [document.getError(index).getMessage() for index in range(document.getNumErrors())]


def sbml_groups(path: str) -> dict[str, list[str]]:
    import libsbml

    document = libsbml.readSBML(path)
    groups = document.getModel().getPlugin("groups").getListOfGroups()
    return {group.getId(): [member.getIdRef() for member in group.getListOfMembers()] for group in groups}


def as_level_2(path: str, converted: str) -> bool:
    import libsbml

    document = libsbml.readSBML(path)
    # libSBML goes down one step at a time, and must be told to drop the packages that it adds itself.
    steps = [document.setLevelAndVersion(level, version, False, True) for level, version in ((3, 1), (2, 4))]
    return all(steps) and libsbml.writeSBMLToFile(document, converted) == 1


def archive_problems(path: str) -> dict[str, list]:
    import libsedml
    from biosimulators_utils.combine.io import CombineArchiveReader
    from biosimulators_utils.combine.validation import validate

    errors, _warnings = validate(CombineArchiveReader().run(path, "unpacked"), "unpacked")
    experiment = libsedml.readSedMLFromFile("unpacked/experiment.sedml")
    sedml = [experiment.getError(index).getMessage() for index in range(experiment.getNumErrors())]
    return {"archive": errors, "sedml": sedml, "sbml": sbml_problems("unpacked/model.xml")}


def run_archive(path: str) -> dict:
    """Has COPASI import the archive and run its experiment, with nothing set by hand."""
    import basico

    assert zipfile.is_zipfile(path)
    basico.load_model(path)
    settings = basico.get_task_settings(basico.T.TIME_COURSE)
    table = basico.run_time_course(use_numbers=True)
    return {"method": settings["method"]["name"], "time": table.index[-1], "counts": table.iloc[-1].to_dict()}


def rule_observables(path: str, time: float, names: list[str]) -> list[float]:
    import roadrunner

    runner = roadrunner.RoadRunner(path)
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size = False
    return list(runner.simulate(0, time, 2, names)[-1])
