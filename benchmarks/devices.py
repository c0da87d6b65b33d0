"""The table of devices."""

import random
from pathlib import Path

from measure import heading, ours, row


def write_feeders(folder: Path, feeders: int, links_each: int, times: int) -> list[object]:
    """Radial feeders from one station, each with a breaker and a tie to the next. A fifth of the links have a switch or a fuse."""
    chance = random.Random(1)
    links = ["id,from,to,length (m),failure rate (1/km/year),repair time (h)"]
    nodes = ["id,source,demand (kW),customers", "station,yes,0,0"]
    devices = ["link,node,kind,switching time (min)"]
    for f in range(feeders):
        for i in range(links_each - 1):
            on_trunk = i < links_each // 5
            parent = f"{f}.{i - 1 if on_trunk or chance.random() < 0.8 else chance.randrange(i)}" if i else "station"
            links.append(f"L{f}.{i},{parent},{f}.{i},{chance.randrange(20, 200)},0.06,{chance.choice((4, 5, 8))}")
            nodes.append(f"{f}.{i},no,{chance.randrange(50)},{chance.randrange(20)}")
            if i == 0:
                devices.append(f"L{f}.0,station,breaker,")
            elif i % 5 == 0 and i < links_each - 5:
                devices.append(f"L{f}.{i},{parent}," + (f"switch,{2 + 120 * chance.randrange(times) // times}" if on_trunk else "fuse,"))
        end = links_each // 5 - 1
        links.append(f"T{f},{f}.{end},{(f + 1) % feeders}.{end},100,0.06,5")
        devices.append(f"T{f},{f}.{end},tie,{2 + 120 * (times - 1) // times}")
    for name, lines in (("links", links), ("nodes", nodes), ("devices", devices)):
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    return [folder / "links.csv", "--nodes", folder / "nodes.csv", "--devices", folder / "devices.csv"]


def device_tables(networks: Path | None, folder: Path) -> None:
    heading("Work", "With devices", "Without", "Time ratio")

    def compare(name: str, command: str, given: list[object], *flags: object) -> None:
        with_them, without = ours(command, *given, *flags), ours(command, *given[:-2], *flags)
        row(name, with_them, without, f"{with_them.seconds / without.seconds:.2f}")

    for times in (3, 60):
        feeders = write_feeders(folder, 200, 500, times)
        compare(f"`service --frequency`, feeders with {times} switching times", "service", feeders, "--frequency")
    if not networks:
        return
    for name in ("ky4", "net6"):
        file = next(networks.rglob(f"{name}.inp"))
        valves: list[object] = [file, "--devices", file.with_suffix(".valves.csv")]
        compare(f"`service`, {name}", "service", valves, "--down", "0.0001")
        compare(f"`service --tolerance 1e-6`, {name}", "service", valves, "--down", "0.0001", "--tolerance", "1e-6")
        compare(f"`blame`, {name}", "blame", valves, "--down", "0.0001")
        row(f"`design devices --count 10`, {name}", ours("design", "devices", *valves, "--down", "0.0001", "--count", 10), "", "")
