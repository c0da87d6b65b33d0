"""Errors name their cause in Python's words, and notices are warnings."""

import pickle
from pathlib import Path

import networkx
import pytest

import netrel

LINK = [("a", "b")]


@pytest.mark.parametrize("call, kind, cause", [
    (lambda: netrel.reliability(LINK, up=1.5), ValueError, "`up`.*1.5"),
    (lambda: netrel.reliability(LINK, up=float("nan")), ValueError, "`up`"),
    (lambda: netrel.reliability(LINK, up=0.5, down=0.5), ValueError, "`up` excludes `down`"),
    (lambda: netrel.reliability(LINK, up=0.5, terminals=["a", "c"]), ValueError, '"c"'),
    (lambda: netrel.reliability(LINK, up=0.5, terminals=[]), ValueError, "`terminals` is empty"),
    (lambda: netrel.paths(LINK, to="b"), ValueError, "`from_` is required"),
    (lambda: netrel.polynomial(LINK, frequency=True), TypeError, "cannot honour `frequency`"),
    (lambda: netrel.reliability(LINK, terminal="a"), TypeError, "is `terminals` meant"),
    (lambda: netrel.reliability(LINK, 0.9), TypeError, "by keyword"),
    (lambda: netrel.reliability(LINK, up=[0.5]), TypeError, "a column or an attribute"),
    (lambda: netrel.reliability(LINK, up=0.5, frequency="no"), TypeError, "True or False"),
    (lambda: netrel.service([(0, 1)], up=0.5, sources=[False, True]), TypeError, "not True or False"),
    (lambda: netrel.read(networkx.Graph([(1, "1")]), nodes={"id": [1], "demand": [2]}), ValueError, "no table can name"),
    (lambda: netrel.read(LINK, down=0.1), TypeError, "with each question"),
    (lambda: netrel.reliability(), TypeError, "needs a network"),
    (lambda: netrel.read("absent.csv"), FileNotFoundError, "absent.csv"),
])
def test_bad_input_is_an_input_error_and_what_python_would_raise(call, kind, cause):
    with pytest.raises(kind, match=cause) as raised:
        call()
    assert isinstance(raised.value, netrel.InputError)


def test_a_study_refuses_what_it_would_have_to_ignore_of_a_network():
    valley = netrel.read("examples/networks/valley/pipes.csv", risks="examples/networks/valley/risks.csv")
    with pytest.raises(netrel.InputError, match=r"netrel.polynomial\(\) cannot honour.*risks"):
        netrel.polynomial(valley)


@pytest.mark.parametrize("limit, cause", [({"time_limit": 0.05}, "time"), ({"max_memory": "1M"}, "memory")])
@pytest.mark.filterwarnings("ignore::netrel.Notice")
def test_a_limit_has_its_cause(limit, cause):
    with pytest.raises(netrel.LimitError) as raised:
        netrel.reliability(netrel.generate("grid", 17, 17), up=0.9, **limit)
    assert pickle.loads(pickle.dumps(raised.value)).cause == cause


def test_a_notice_is_a_warning_at_the_users_line_and_stays_on_the_result():
    with pytest.warns(netrel.Notice, match="`merge_opposite`") as given:
        found = netrel.reliability([("a", "b"), ("b", "a")], up=0.5)
    assert [str(one.message) for one in given] == found.notices
    assert given[0].filename == __file__


def test_a_result_that_has_not_converged_says_so():
    with pytest.warns(netrel.Notice, match="best so far"):
        assert not netrel.enclose(networkx.grid_2d_graph(8, 8), up=0.5, max_states=10).converged


def test_an_output_never_replaces_the_input():
    Path("net.edges").write_text("a b\n")
    with pytest.raises(netrel.InputError, match="replace the input"):
        netrel.convert("net.edges", "./net.edges")
    assert Path("net.edges").read_text() == "a b\n"
