"""The lakes of Zollicoffer (2021), and five that its conjecture does not cover."""

from typing import Any

from fishdash.scenario.length.inputs import LengthInputs
from fishdash.scenario.preset import Preset, example

# The paper prints no lengths, fecundities or weights. These were fitted to its printed
# results, which fix only the products b W_i; docs/length-model.md gives the method.
WHITE_PERCH: dict[str, Any] = {
    "fecundity": [
        0, 0.00733276, 0.1699289, 0.8208907, 2.344265, 5.131628, 9.562368, 15.96609, 24.68255,
    ],
    "length": [3.0, 27.695, 69.608, 110.504, 150.401, 189.2, 227.1, 264.0, 300.0],
    "mass_coefficient": 1.55e-05,
    "mass_exponent": 3,
    "b_growth": 1.607268e-05,
}  # fmt: skip

_FEW_FISH = [200, 120, 75, 45, 27, 10, 3, 1, 1]
_PAPER, _EXCEPTIONS = "From the paper", "Where the paper's cases fail"


def source_note(scenario: LengthInputs) -> str:
    """What must be said of any lake that still has some of the perch's fecundities."""
    if len(set(WHITE_PERCH["fecundity"]) & set(scenario.fecundity)) < 2:
        return ""
    return (
        "The white perch parameters are reconstructed from the results printed by Zollicoffer "
        "(2021), so lengths and weights are illustrative."
    )


def perch_preset(key: str, group: str, name: str, notice: str, **values: Any) -> Preset:
    shared = {"model": "length", **WHITE_PERCH, "initial": _FEW_FISH, "present": "equilibrium"}
    return example(shared, group, key, name, notice, **values)


PRESETS = [
    perch_preset(
        "case_3",
        _PAPER,
        "A lake that settles (case 3)",
        "Raise the survival of classes 1 and 2: the lake holds more fish, but fewer grow large.",
        survival=[0.7] * 4 + [0.4] * 5,
    ),
    perch_preset(
        "case_1",
        _PAPER,
        "A lake that collapses (case 1)",
        "The fish have all the room they need, yet too few live to spawn.",
        survival=[0.2, 0.8] * 4 + [0.2],
        initial=[1000] * 9,
        steps=40,
    ),
    perch_preset(
        "case_2",
        _PAPER,
        "Endless increase (case 2)",
        "Class 1 never dies and spawns a little, so crowding cannot stop it. Class 2 levels off.",
        survival=[0.99, 1, 0.97, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91],
        initial=[1000] * 9,
        steps=1000,
        view={"scale": "log", "measure": "numbers"},
    ),
    perch_preset(
        "sweep",
        _PAPER,
        "A stunted lake, and the α-sweep",
        "Raise α. As more fish die, the survivors grow larger, until the lake collapses at 0.455.",
        survival=[0.99, 0.98, 0.97, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91],
        steps=800,
        view={"tab": "sweep"},
    ),
    perch_preset(
        "appendix_case_1",
        _PAPER,
        "Appendix: dying out (Figure 5)",
        "On the log scale every class falls along the same slope, whatever the starting numbers.",
        survival=[0.2, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8, 0.2, 0.2],
        initial=[
            353.4217, 4613.723, 4001.86, 1429.734, 2718.316, 4923.881, 3578.39, 4194.848, 2166.303,
        ],
        view={"scale": "log", "measure": "numbers"},
    ),
    perch_preset(
        "appendix_case_3",
        _PAPER,
        "Appendix: one limit (Figure 7)",
        "Change the starting numbers in the class table: class 1 still ends at 11 million fish.",
        survival=[0.99, 0.97, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91, 0.91],
        initial=[
            2233.919, 1531.747, 2542.543, 2553.858, 4088.139, 3974.157, 3221.591, 1893.047,
            4057.902,
        ],
        steps=600,
        view={"scale": "log", "measure": "numbers"},
    ),
    perch_preset(
        "survives_in_case_1",
        _EXCEPTIONS,
        "Survives in case 1",
        "Growing up is deadly, so a crowded lake lasts. Lower crowding tenfold, under More "
        "settings, and it is lost.",
        survival=[0.9, 0.95, 0.95] + [0.05] * 6,
        initial=[12000, 50000, 35000, 6000, 50, 0, 0, 0, 0],
        steps=1000,
    ),
    perch_preset(
        "bounded_in_case_2",
        _EXCEPTIONS,
        "Stays bounded in case 2",
        "Only a lake that is already packed runs away. An ordinary one settles far below that.",
        survival=[0.95, 0.995] + [0.5] * 7,
        view={"scale": "log"},
    ),
    perch_preset(
        "cases_1_and_2_at_once",
        _EXCEPTIONS,
        "Cases 1 and 2 at once",
        "This start is just under the tipping point. Double the crowding and the lake runs away.",
        survival=[0.9, 0.995] + [0.1] * 7,
        initial=[600_000, 80_000_000, 200_000, 50, 0, 0, 0, 0, 0],
        steps=1400,
    ),
    perch_preset(
        "two_stable_states_in_case_3",
        _EXCEPTIONS,
        "Two stable states in case 3",
        "The same survivals keep a sparse lake with large fish or a packed one of small fish.",
        survival=[0.7, 0.95, 0.99, 0.05, 0.5, 0.95, 0.5, 0.1, 0.3],
        steps=400,
        view={"scale": "log"},
    ),
    perch_preset(
        "cycles_in_case_3",
        _EXCEPTIONS,
        "Cycles in case 3",
        "An invented short-lived, very fertile fish. Each boom stalls growth and brings a bust.",
        survival=[0.05, 0.4, 0.1, 0.05],
        fecundity=[0, 0, 20, 5000],
        length=[30, 40, 50, 60],
        mass_coefficient=0.001,
        b_growth=0.0001,
        initial=[1100, 80, 8, 0.2],
        steps=80,
    ),
]  # fmt: skip
