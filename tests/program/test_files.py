"""Archives, workbooks, tables of nodes, notices and CSV."""

import bz2
import csv
import gzip
import io
import json
import lzma
import zipfile
from xml.sax.saxutils import quoteattr

from support import BRIDGE, TRIANGLE, ProgramTest, run

SHEET = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def workbook(formats=(), hidden=(), merged="", **sheets):
    """A cell is a text, a number, or XML for its attributes and content. The formats are the styles from 2 on."""
    strings = []

    def cell(place, content):
        if isinstance(content, str):
            strings.append(f"<si><r><t>{content[:1]}</t></r><r><t>{content[1:]}</t></r><rPh><t>x</t></rPh></si>")
            content = ('t="s"', f"<v>{len(strings) - 1}</v>")
        attributes, body = content if isinstance(content, tuple) else ("", f"<v>{content:.17g}</v>")
        return f'<c r="{place}" {attributes}>{body}</c>'

    files = {}
    merges = f'<mergeCells><mergeCell ref="{merged}"/></mergeCells>' if merged else ""
    codes = "".join(f'<numFmt numFmtId="{164 + i}" formatCode={quoteattr(str(code))}/>' for i, code in enumerate(formats))
    styles = "".join(f'<xf numFmtId="{code if isinstance(code, int) else 164 + i}"/>' for i, code in enumerate(formats))
    for name, rows in sheets.items():
        body = "".join(f'<row r="{i}">' + "".join(cell(f"{'BCDEF'[k]}{i}", c) for k, c in enumerate(row)) + "</row>"
                       for i, row in enumerate(rows, 3))
        files[f"xl/worksheets/{name}.xml"] = f'<worksheet xmlns="{SHEET}"><sheetData>{body}</sheetData>{merges}</worksheet>'
    parts = {name: ("worksheet", f"worksheets/{name}.xml") for name in sheets}
    parts |= {"s": ("sharedStrings", "/xl/s.xml"), "t": ("styles", "t.xml")}
    return zipped(files | {
        "xl/s.xml": f"<sst>{''.join(strings)}</sst>",
        "xl/t.xml": f'<styleSheet><numFmts>{codes}</numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/>{styles}</cellXfs></styleSheet>',
        "xl/workbook.xml": f'<workbook xmlns="{SHEET}" xmlns:r="{RELATION}"><sheets>'
        + "".join(f'<sheet name="{name}" r:id="{name}" state="{"hidden" if name in hidden else "visible"}"/>' for name in sheets)
        + "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": "<Relationships>" + "".join(
            f'<Relationship Id="{key}" Type="{RELATION}/{kind}" Target="{path}"/>'
            for key, (kind, path) in parts.items()) + "</Relationships>"})


class Files(ProgramTest):
    def test_compressed_files(self):
        plain = TRIANGLE.encode()
        for name, content in [("a.gz", gzip.compress(plain)), ("a.txt.xz", lzma.compress(plain)),
                              ("a.bz2", bz2.compress(plain)), ("wrong.gml", gzip.compress(plain)),
                              ("a.zip", zipped({"in/a.txt": plain, "__MACOSX/._a.txt": "x"}))]:
            done = run("reliability", self.file(name, content), "--up", "0.9", "--json")
            self.assert_close(json.loads(done.stdout)["reliability"], 0.972)

    def test_damaged_and_swollen_files(self):
        whole = gzip.compress("".join(f"{i} {i * i}\n" for i in range(50000)).encode())
        self.assert_fails(2, ["cut", "compressed"], "percolation", self.file("cut.gz", whole[:len(whole) // 2]))
        bomb = self.file("bomb.gz", gzip.compress(b"a b\n" * 20_000_000, 1))
        self.assert_fails(3, ["memory"], "percolation", bomb, "--max-memory", "20M")

    def test_one_of_several_files_must_be_chosen(self):
        both = self.file("two.zip", zipped({"a.txt": TRIANGLE, "b.txt": BRIDGE}))
        self.assert_fails(2, ["--sheet", "a.txt", "b.txt"], "percolation", both)
        self.assertEqual(self.answer("percolation", both, "--sheet", "b.txt")["edges"], 5)

    def test_a_workbook_with_links_and_nodes(self):
        book = self.file("grid.xlsx", workbook(
            sites=[["id", "source", "demand"], ["a b", ('t="b"', "<v>1</v>"), 0], [7, ('t="b"', "<v>0</v>"), 2]],
            lines=[["from", "to", "availability %"], ["a b", 7, ('s="1"', "<v>0.90000000000000002</v>")],
                   [('t="inlineStr"', "<is><t>a b</t></is>"), 7, 99.9]]))
        for choice in [], ["--sheet", "lines", "--nodes-sheet", "sites"]:
            got = self.answer("service", book, "--nodes", book, *choice, "--number", "rational")
            self.assertEqual(got["expected_unserved_demand"], "1/5000")
        unsaved = self.file("f.xlsx", workbook(lines=[["from", "to"], ["a", ("", "<f>A1</f>")]]))
        self.assert_fails(2, ["C4", "formula"], "percolation", unsaved)

    def test_a_workbook_with_rates_and_devices(self):
        book = self.file("feeder.xlsx", workbook(
            gear=[["link", "node", "kind"], ["L2", "a", "fuse"], ["L3", "a", "fuse"]],
            makes=[["type", "mtbf (h)", "mttr (h)"], ["cable", 9, 1]],
            lines=[["id", "from", "to", "type"], ["L1", "s", "a", "cable"], ["L2", "a", "b", "cable"], ["L3", "a", "c", "cable"]]))
        for choice in [], ["--sheet", "lines", "--rates-sheet", "makes", "--devices-sheet", "gear"]:
            got = self.answer("service", book, "--rates", book, "--devices", book, *choice, "--sources", "s", "--number", "rational")
            self.assertEqual([node["unavailability"] for node in got["nodes"]], ["1/10", "1/10", "19/100", "19/100"])

    def test_a_workbook_with_nodes_and_units(self):
        book = self.file("power.xlsx", workbook(
            plants=[["node", "capacity", "down"], ["a", 4, 0.5]], buses=[["node", "demand", "capacity"], ["b", 9, 1]],
            lines=[["from", "to", "capacity", "down"], ["a", "b", 3, 0]]))
        for choice in [], ["--sheet", "lines", "--nodes-sheet", "buses", "--units-sheet", "plants"]:
            self.assertEqual(self.answer("shortfall", book, "--nodes", book, "--units", book, *choice)["expected_shortfall"], 6.5)

    def test_notes_far_to_the_right_cost_no_memory(self):
        note = ('t="inlineStr"', '<is><t>x</t></is></c><c r="XFD1" t="inlineStr"><is><t>note</t></is>')
        book = self.file("far.xlsx", workbook(lines=[["from", "to", note]] + [[k, k + 1, note] for k in range(3000)]))
        self.assertEqual(self.answer("percolation", book, "--max-memory", "30M")["edges"], 3000)

    def test_a_dot_subgraph_keeps_its_members_when_it_is_opened_again(self):
        text = "graph {" + "".join(f"subgraph s {{ n{k} n0 }} " for k in range(20_000)) + "hub -- subgraph s { last } }"
        self.assertEqual(self.answer("percolation", self.file("star.dot", text))["edges"], 20_001)

    def test_notices_go_to_both_places(self):
        done = run("reliability", "-", "--up", "0.9", "--json", stdin=TRIANGLE + "c d\nDD e\n")
        notice, = json.loads(done.stdout)["notices"]
        self.assertIn('"DD", "e"', notice)
        self.assertIn(notice, done.stderr)
        self.assertNotIn("notices", self.answer("reliability", "-", "--up", "0.9", stdin=TRIANGLE))
        self.assertIn("no place for", run("convert", "-", "--to", "graph6", stdin="a b 0.5\n").stderr)

    def test_flags_that_say_how_to_read(self):
        def reliability(text, *flags):
            done = run("reliability", "-", *flags, "--number", "rational", "--json", stdin=text)
            return json.loads(done.stdout)["reliability"]
        self.assertEqual(reliability("a b\nb a\n", "--merge-opposite", "--up", "1/2"), "1/2")
        self.assertEqual(reliability("2 1\n1 2 0.25\n", "--skip-lines", 1, "--format", "edges"), "1/4")
        self.assertEqual(reliability("p,q,r\na,b,0.1\n", "--ends", "p,q", "--down-attribute", "r"), "9/10")
        self.assertEqual(reliability("p,q,r\na,b,0.1\n", "--ends", "p,q", "--up-attribute", "r"), "1/10")
        self.assertEqual(reliability("from,to,built\na,b,y\na,b,n\n", "--in-service-attribute", "built",
                                     "--mtbf", "3 days", "--mttr", "24 h"), "3/4")
        self.assertEqual(reliability("digraph { a -> b }", "--ignore-directions", "--up", 1, "--node-down", 0.5), "1/4")

    def test_output_replaces_no_input(self):
        nodes = self.file("n.csv", "id,demand\na,1\n")
        self.assert_fails(2, ["input file"], "convert", "-", "--nodes", nodes, "-o", nodes, stdin=TRIANGLE)

    def test_results_as_csv(self):
        def rows(*args, stdin=TRIANGLE):
            return list(csv.DictReader(io.StringIO(self.text(*args, "--csv", stdin=stdin))))
        self.assertEqual([r["vertices"] for r in rows("reliability", "-", "--up", "0.9", stdin="Bw\nC~\n")], ["3", "4"])
        got = rows("importance", "-", "--up", "0.9", stdin="id,source,target\n@L,=a,b\n")
        self.assertEqual([(r["table"], r["id"]) for r in got], [("links", "'@L"), ("nodes", "'=a"), ("nodes", "b")])
        self.assertEqual([r["minimal_cuts_by_size"] for r in rows("cuts", "-")][2], "3")
        self.assertEqual([r["cut"] for r in rows("cuts", "-", "--list")], list("112233"))
