"""netrel.prepare, against the closed forms of a triangle."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import netrel

TRIANGLE = pd.DataFrame({"id": ["x", "y", "z"], "source": ["s", "s", "a"], "target": ["a", "b", "b"]})


def lost(q):
    """Of the nodes a and b."""
    x, y, z = np.moveaxis(q, -1, 0)
    return np.stack([x * (y + z - y * z), y * (x + z - x * z)], -1)


def test_many_cases_give_the_closed_form():
    ready = netrel.prepare(TRIANGLE, sources="s")
    assert (ready.nodes, ready.links) == (["s", "a", "b"], [("s", "a"), ("s", "b"), ("a", "b")])
    q = 10 ** np.random.default_rng(1).uniform(-12, 0, (203, 3))
    found = ready.service(down=q)
    np.testing.assert_allclose(found.unavailability[:, 1:], lost(q), rtol=1e-14)
    np.testing.assert_allclose(found.expected_unserved_demand, lost(q).sum(1), rtol=1e-14)
    x, y, z = q.T
    np.testing.assert_allclose(ready.reliability(down=q).unreliability, x * y + x * z + y * z - 2 * x * y * z, rtol=1e-14)
    with ThreadPoolExecutor(4) as pool:
        each = [one.unavailability[1:] for one in pool.map(lambda row: ready.service(down=row), q)]
    np.testing.assert_allclose(each, lost(q), rtol=1e-14)


def test_the_shapes_of_the_keywords():
    ready = netrel.prepare(TRIANGLE, sources="s", down=0.1)
    assert ready.reliability().unreliability == pytest.approx(0.028, rel=1e-14)
    assert isinstance(ready.reliability(up=0.5).reliability, float)
    assert ready.reliability(down=[[0.1], [0.5]]).unreliability == pytest.approx([0.028, 0.5], rel=1e-14)
    assert ready.service(node_down=[0, 1, 0]).unavailability == pytest.approx([0, 1, 0.1], rel=1e-14)
    assert ready.service(down=np.empty((0, 3))).availability.shape == (0, 3)
    by_label = ready.service(down=pd.Series({"z": 0.3, "x": 0.1, "y": 0.2}))
    assert by_label.unavailability[1:] == pytest.approx(lost(np.array([0.1, 0.2, 0.3])), rel=1e-14)


@pytest.mark.parametrize("keywords, message", [
    ({}, "needs `up` or `down`"), ({"down": [0.1, 0.2]}, r"shape \(2,\)"), ({"up": 1, "down": 0}, "excludes"),
    ({"down": [[0, 0, 0], [0, np.nan, 0]]}, r"\('s', 'b'\) in case 1"), ({"down": "0.1"}, "takes a number"),
    ({"down": [[0.1]] * 2, "node_up": [[1]] * 3}, "2 and 3"), ({"down": 0, "risk_down": 0.1}, "no risks"),
    ({"down": pd.Series({"x": 0, "y": 0, "w": 0})}, "labels")])
def test_bad_cases_are_refused(keywords, message):
    with pytest.raises(netrel.Error, match=message):
        netrel.prepare(TRIANGLE, sources="s").service(**keywords)


def test_a_table_of_cases():
    cases = pd.DataFrame({"link": ["x", "y", "z"], "calm": 0.9, "storm (down)": [0.1, 0.2, 0.3]})
    found = netrel.service(TRIANGLE, sources="s", cases=cases)
    assert list(found.cases["case"]) == ["calm", "storm (down)"]
    assert list(found.nodes.loc["a", "unavailability"]) == pytest.approx([0.019, 0.044], rel=1e-14)
    with pytest.raises(netrel.Error, match="cannot honour `frequency`"):
        netrel.prepare(TRIANGLE, frequency=True)
