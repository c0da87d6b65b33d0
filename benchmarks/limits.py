"""The table of capacities and limits on paths."""

from pathlib import Path

from measure import heading, ours, row


def limit_table(networks: Path | None) -> None:
    if not networks:
        return
    folder = networks

    def named(name: str) -> Path:
        return next(folder.rglob(name))

    def system(name: str) -> list[object]:
        return ["shortfall", named(f"{name}.csv"), "--nodes", named(f"{name}.nodes.csv"), "--units", named(f"{name}.units.csv")]

    heading("Shortfall", "Time and memory", "Loss-of-load probability", "Expected shortfall (MW)")
    for name, line in (("RBTS, exact", [*system("rbts"), "--exact"]),
                       ("RTS, bounds to 1%", [*system("rts79"), "--tolerance", 0.01]),
                       ("RTS, bounds to 0.1%", [*system("rts79"), "--tolerance", 0.001]),
                       ("RTS, estimate to 0.5%", [*system("rts79"), "--estimate", "--tolerance", 0.005]),
                       ("ieee118, down 0.001, bounds to 1%", ["shortfall", named("ieee118.m"), "--down", 0.001, "--tolerance", 0.01]),
                       ("pegase1354, down 0.001, estimate to 1%", ["shortfall", named("pegase1354.m"), "--down", 0.001, "--estimate"])):
        run = ours(*line)
        row(name, run, f"{run['loss_of_load_probability']:.3g}", f"{run['expected_shortfall']:.3g}")
    heading("Highways, from two sources to one terminal", "Time and memory", "Unreliability")
    for name, key, command, *flags in (("At most 61.6448 long, exact", "unreliability", "reliability", "--max-length", "61.6448"),
                                       ("At most 76.6448 long, bounds to 1%", "unreliability_upper", "enclose", "--max-length", "76.6448",
                                        "--tolerance", "0.01"),
                                       ("At most 76.6448 long, estimate to 1%", "unreliability", "estimate", "--max-length", "76.6448")):
        run = ours(command, named("highways.csv"), "--sources", "n22,n66", "--terminals", "n52", *flags)
        row(name, run, f"{run[key]:.3g}")
