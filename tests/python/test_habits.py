"""Threads, Ctrl-C, progress, printing and pickles."""

import copy
import html
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx
import pytest
from truth import close

import netrel

pytestmark = pytest.mark.filterwarnings("ignore::netrel.Notice")


def endless(time_limit=120, **keywords):
    """Without its limit it would take hours."""
    return netrel.estimate(netrel.generate("grid", 30, 30), down=0.3, plain=True, tolerance=1e-9, max_samples=10**15,
                           time_limit=time_limit, **keywords)


def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell starts its background jobs without that
    has_started = threading.Event()
    presser = threading.Thread(target=lambda: has_started.wait() and os.kill(os.getpid(), signal.SIGINT))
    presser.start()
    with pytest.raises(KeyboardInterrupt):
        endless(progress=lambda *_: has_started.set())
    presser.join()
    assert netrel.reliability([(0, 1)], up=0.5).reliability == 0.5


def test_a_progress_function_is_told_the_stage_and_may_stop_the_work():
    def stop(stage, fraction):
        raise StopIteration(stage, fraction)

    with pytest.raises(StopIteration) as raised:
        endless(progress=stop)
    assert raised.value.args[0] and 0 <= raised.value.args[1] <= 1


@pytest.mark.parametrize("progress, is_shown", [(True, True), (None, False)])
def test_the_bar_is_drawn_on_request_and_then_wiped(progress, is_shown, capsys):
    endless(progress=progress, time_limit=1.5)
    drawn = capsys.readouterr().err
    assert ("%" in drawn) == is_shown and drawn.rstrip("\r").rpartition("\r")[2].strip() == ""


def test_threads_share_a_network():
    ring = netrel.generate("cycle", 20)
    downs = [i / 100 for i in range(1, 41)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda down: netrel.reliability(ring, down=down).reliability, downs))
    assert found == close([(1 - down)**20 + 20 * down * (1 - down)**19 for down in downs])


def test_a_result_prints_as_a_short_table_in_which_names_stay_text():
    star = networkx.star_graph(["<script>\x1b[2J", *range(500)])
    for found in (netrel.blame(star, up=0.9, sources=0), netrel.cuts(star, list=True), netrel.polynomial(star)):
        assert len(repr(found).splitlines()) < 40 and found._repr_html_().count("<tr>") < 40
        assert "\x1b" not in repr(found) and "<script>" not in found._repr_html_()
    assert "<script>" in html.unescape(netrel.blame(star, up=0.9, sources=0)._repr_html_())


def test_a_result_lists_what_it_has():
    found = netrel.service([(0, 1)], up=0.9, sources=0)
    assert "nodes" in dir(found) and "saifi" not in found and found["method"] == "exact"
    with pytest.raises(AttributeError, match="no 'saifi'; it has .*unserved_share"):
        found.saifi


def test_networks_and_results_survive_pickling():
    valley = netrel.read("examples/networks/valley/pipes.csv", nodes="examples/networks/valley/nodes.csv")
    grid = netrel.read(networkx.grid_2d_graph(2, 2))
    for net, keywords in ((valley, {"frequency": True}), (grid, {"up": Fraction(1, 2), "sources": (0, 0)})):
        found = netrel.service(net, **keywords)
        for again in (pickle.loads(pickle.dumps(found)), copy.deepcopy(found), netrel.service(pickle.loads(pickle.dumps(net)), **keywords)):
            assert again.nodes.equals(found.nodes) and (repr(again), again.to_dict()) == (repr(found), found.to_dict())


def test_importing_and_computing_load_no_other_package():
    code = ("import sys, netrel; netrel.service([(0, 1)], up=0.9, sources=0).to_dict()\n"
            "print({'pandas', 'numpy', 'networkx', 'matplotlib', 'wntr'} & set(sys.modules))")
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
