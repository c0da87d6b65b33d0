"""The table of what exact plans expect to take, against what they take."""

import statistics
from dataclasses import dataclass
from pathlib import Path

from measure import BUILD, heading, output_of, row

MOST_SECONDS = 5
FACTOR = 3
NOTICEABLE_SECONDS = 0.01


@dataclass
class Forecast:
    network: str
    question: str
    engine: str
    expected: float
    taken: float
    finished: bool

    @property
    def ratio(self) -> float:
        return self.taken / self.expected

    def is_decided(self) -> bool:
        """Work that was stopped says something only if it had outrun its forecast by then."""
        return self.finished or self.taken > FACTOR * self.expected > 0


def forecasts_of(file: Path) -> list[Forecast]:
    nodes = file.with_suffix(".nodes.csv")
    lines = output_of(BUILD / "benchmarks/forecast", MOST_SECONDS, file, *([nodes] if nodes.exists() else [])).splitlines()
    return [Forecast(file.stem, question, engine, float(expected), float(taken), end == "finished")
            for question, engine, expected, taken, end in (line.split("\t") for line in lines)]


def summary(name: str, plans: list[Forecast]) -> None:
    cells: list[object] = []
    for some in (plans, [plan for plan in plans if max(plan.taken, plan.expected) >= NOTICEABLE_SECONDS]):
        cells += [f"{len(some):,}", f"{sum(1 / FACTOR <= plan.ratio <= FACTOR for plan in some) / len(some):.0%}",
                  f"{statistics.median(plan.ratio for plan in some):.2f}"]
    row(name, *cells)


def forecast_table(networks: Path, record: Path | None) -> None:
    files = sorted([*networks.rglob("*.gml"), *networks.rglob("*.edges")])
    every = [plan for file in files for plan in forecasts_of(file)]
    if record:
        record.write_text("".join("\t".join(map(str, vars(plan).values())) + "\n" for plan in every))
    plans = [plan for plan in every if plan.is_decided()]
    heading("Question", "Plans", f"Within a factor of {FACTOR}", "Median of time over forecast", "Plans of 10 ms or more",
            f"Within a factor of {FACTOR}", "Median")
    for question in dict.fromkeys(plan.question for plan in plans):
        summary(question, [plan for plan in plans if plan.question == question])
    summary("All", plans)
    print(f"\n{len(files)} networks; {len(every) - len(plans)} plans were too long to time.")
