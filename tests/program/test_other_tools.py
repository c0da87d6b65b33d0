"""NetworkX reads what netrel writes, and the reverse; nauty's streams go straight in."""

import json
import subprocess

import networkx as nx

from support import ProgramTest

NAMES = ["K\u00f6ln", 'A & "B"', "<c>"]


def sample():
    g = nx.MultiGraph()
    g.add_edge(NAMES[0], NAMES[1], reliability=0.5, weight=7)
    g.add_edge(NAMES[0], NAMES[1], reliability=0.5, weight=0.1)
    g.add_edge(NAMES[1], NAMES[2], reliability=1e-05, weight=2)
    return g


def links(g):
    return sorted(tuple(sorted(map(str, e[:2]))) for e in g.edges())


class OtherTools(ProgramTest):
    def test_we_read_what_networkx_writes(self):
        writers = {
            "g.gml": nx.write_gml,
            "g.graphml": nx.write_graphml,
            "g.json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g))),
            "g.edges": lambda g, path: nx.write_edgelist(nx.convert_node_labels_to_integers(g), path),
        }
        for name, write in writers.items():
            with self.subTest(name):
                write(sample(), self.folder / name)
                ends = "0,2" if name == "g.edges" else f"{NAMES[0]},{NAMES[2]}"
                got = self.answer("reliability", self.folder / name, "--terminals", ends, "--number", "rational")
                self.assertEqual(got["reliability"], "3/400000")

    def test_a_label_that_is_another_nodes_id_gets_a_note(self):
        nx.write_gml(nx.path_graph([1, 2, 3]), self.folder / "g.gml")
        self.assert_fails(0, ['"1" is one node\'s id and another\'s label'], "reliability", self.folder / "g.gml", "--up", 1, "--terminals", "1,2")

    def test_networkx_reads_what_we_write(self):
        nx.write_graphml(sample(), self.folder / "source.graphml")
        for name, read in {"g.gml": nx.read_gml, "g.graphml": nx.read_graphml}.items():
            with self.subTest(name):
                self.text("convert", self.folder / "source.graphml", "-o", self.folder / name)
                back = read(self.folder / name)
                self.assertEqual(links(back), links(sample()))
                self.assertEqual(sorted(p for _, _, p in back.edges(data="reliability")), [1e-05, 0.5, 0.5])
        ring = self.text("generate", "cycle", 5, "--up", "0.9").splitlines()
        self.assertEqual(links(nx.parse_edgelist(ring, data=[("up", float)])), links(nx.cycle_graph(5)))

    def test_graph6_and_sparse6_both_ways(self):
        codes = {"graph6": (nx.to_graph6_bytes, nx.from_graph6_bytes), "sparse6": (nx.to_sparse6_bytes, nx.from_sparse6_bytes)}
        for n in (1, 2, 4, 8, 16, 17, 62, 63, 70):
            for density in (0.1, 0.5):
                g = nx.gnp_random_graph(n, density, seed=n)
                for (encode, _), (other, (_, decode)) in zip(codes.values(), reversed(codes.items())):
                    back = decode(self.text("convert", "-", "--to", other, stdin=encode(g).decode()).strip().encode())
                    self.assertEqual((len(back), links(back)), (n, links(g)))

    def test_a_stream_from_nauty(self):
        stream = subprocess.run(["nauty-geng", "-cq", "7"], capture_output=True, text=True, check=True).stdout
        results = self.text("polynomial", "-", "--json", stdin=stream).splitlines()
        self.assertEqual(len(results), 853)  # OEIS A001349
        for code, result in list(zip(stream.split(), results))[::20]:
            g = nx.from_graph6_bytes(code.encode())
            trees = sum(1 for _ in nx.SpanningTreeIterator(g)) if g.size() < 12 else None
            f = json.loads(result)["F"]
            self.assertEqual(g.size() - int(f[1]), len(list(nx.bridges(g))))
            if trees is not None:
                self.assertEqual(int(f[g.size() - 6]), trees)
