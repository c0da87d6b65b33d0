"""`from_opendss` against OpenDSS's own indices, and against closed forms. OpenDSSDirect.py ships no circuits."""

import os
import random
from pathlib import Path

import pytest
from opendssdirect import dss

import netrel

pytestmark = pytest.mark.filterwarnings("ignore")

# OpenDSS takes one fault at a time. With about 5e-5 of the time under repair, overlaps stay below this.
OVERLAPS = 1e-4
RARE = "length=1 units=km faultrate=0.001 pctperm=100 repair=4"


def circuit_of(*lines):
    for line in ("clear", "new circuit.feeder bus1=b0 basekv=11", *lines, "solve"):
        dss.Text.Command(line)
    return dss


def indices(circuit, **keywords):
    found = netrel.service(netrel.from_opendss(circuit, **keywords), frequency=True)
    return pytest.approx((found.saifi, found.saidi), rel=OVERLAPS, abs=0)


@pytest.mark.parametrize("seed", range(8))
def test_indices_of_radial_feeders_are_relcalcs(seed):
    chance, script = random.Random(seed), []
    for i in range(1, 40):
        parent = chance.randrange(1, i) if i > 1 else 0
        figures = f"faultrate={chance.uniform(0.001, 0.002)} pctperm={chance.randint(10, 90)} repair={chance.randint(2, 9)}"
        is_line = i == 1 or chance.random() < 0.8
        name = f"line.l{i}" if is_line else f"transformer.t{i}"
        line = f"bus1=b{parent} bus2=b{i} length={chance.uniform(1, 4)} units={chance.choice(['km', 'kft'])}"
        script += [f"new {name} {figures} " + (line if is_line else f"buses=[b{parent} b{i}] kvs=[11 11]"),
                   f"new load.c{i} bus1=b{i} kv=11 kw=1 numcust={chance.randint(1, 50)}"]
        if i == 1 or chance.random() < 0.3:
            script.append(f"new {chance.choice(['recloser', 'fuse', 'relay'])}.d{i} monitoredobj={name} monitoredterm=1")
    circuit_of(*script, "new energymeter.m element=line.l1 terminal=1")
    ours = indices(dss)
    dss.Text.Command("relcalc restore=no")
    dss.Meters.First()
    assert (dss.Meters.SAIFI(), dss.Meters.SAIDI()) == ours


@pytest.mark.parametrize("opening", ["open line.tie 1", "disable line.tie", "new swtcontrol.s switchedobj=line.tie normal=open",
                                     "new recloser.s monitoredobj=line.tie normal=open",
                                     "new fuse.s monitoredobj=line.tie normal=[open open open]"])
def test_a_tie_is_closed_only_after_a_switching_time(opening):
    loop = circuit_of(f"new line.main bus1=b0 bus2=b1 {RARE}", "new relay.r monitoredobj=line.main",
                      "new line.gate bus1=b1 bus2=b2 switch=yes faultrate=0", "new line.tie bus1=b0 bus2=b2 switch=yes faultrate=0",
                      "new load.c bus1=b2 kv=11 kw=1 numcust=5", opening)
    assert (0.001, 0.004) == indices(loop)
    assert (0.001, 0.001) == indices(loop, switching_time="1 h")


def test_the_phases_of_a_bank_are_no_spares_for_each_other():
    bank = [f"new line.p{phase} phases=1 bus1=b0.{phase} bus2=b1.{phase} {RARE}" for phase in (1, 2, 3)]
    assert (0.003, 0.012) == indices(circuit_of(*bank, "new load.c bus1=b1 kv=11 kw=1"))


@pytest.mark.parametrize("device", ["fuse.d", "recloser.d", "relay.d phasecurve=D"])
def test_a_device_that_the_load_flow_has_tripped_is_no_tie(device):
    overloaded = circuit_of(f"new line.a bus1=b0 bus2=b1 {RARE}", f"new {device} monitoredobj=line.a", "new load.c bus1=b1 kv=11 kw=1000")
    with pytest.warns(netrel.Notice, match="taken to have tripped"):
        assert (0.001, 0.004) == indices(overloaded)


def test_a_script_leaves_the_active_circuit_and_the_folder_alone(tmp_path):
    active, folder = circuit_of(), os.getcwd()
    script = Path(tmp_path, "master.dss")
    script.write_text("new circuit.other bus1=a\nnew line.l bus1=a bus2=b\n")
    with pytest.warns(netrel.Notice, match="OpenDSS's default"):
        assert netrel.from_opendss(script).nodes == ["a", "b"]
    assert (active.Circuit.Name(), os.getcwd()) == ("feeder", folder)
    script.write_text("new circuit.other\nnew nonsense.x\n")
    with pytest.raises(netrel.InputError, match="OpenDSS: .*nonsense"):
        netrel.from_opendss(script)
