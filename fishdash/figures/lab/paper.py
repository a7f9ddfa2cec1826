"""The paper's own figures, redrawn."""

from fishdash.figures.draw import Figure
from fishdash.figures.lab.starts import over_time
from fishdash.figures.length.over_time import classes_figure
from fishdash.figures.length.sweep import sweep_figure
from fishdash.figures.theme import Theme
from fishdash.scenario.lab import paper
from fishdash.scenario.length.result import LengthResult
from fishdash.tables.write import Columns


def paper_figure(result: LengthResult, theme: Theme) -> Figure:
    number = result.view.figure
    own = paper.lake_of(number)
    if number in paper.APPENDIX:
        return over_time(own, paper.printed_runs(number), theme)
    return (sweep_figure if number == "4" else classes_figure)(own, theme)


def paper_table(result: LengthResult) -> Columns:
    names, printed, ours, _ = zip(*paper.comparisons(result.view.figure), strict=True)
    return {"quantity": list(names), "printed": list(printed), "ours": list(ours)}
