"""The report, as headless Chromium sees it."""

import html
import itertools
import json
import re
import subprocess

from support import ISLAND, ROOT, ProgramTest

# The page forbids scripts, so this one looks at it from outside.
VIEWER = """<iframe src="report.html" width="%d" height="800"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  const map = page.querySelector(".map").getBoundingClientRect();
  document.querySelector("pre").textContent = JSON.stringify({
    headings: all("h1, h2").map(e => e.textContent),
    tags: [...new Set(all("body *").map(e => e.localName))],
    nodes: all(".map circle").map(e => ({name: e.textContent, ...e.getBoundingClientRect().toJSON()})),
    colours: Object.fromEntries(all(".link").map(e => [e.textContent.split(":")[0], frames[0].getComputedStyle(e).stroke])),
    fills: Object.fromEntries(all(".node").map(e => [e.textContent.split(":")[0], frames[0].getComputedStyle(e).fill])),
    labels: all(".map text").map(e => e.getBoundingClientRect()).filter(box => box.width > 0),
    crossed: all(".map text").filter(e => e.getBoundingClientRect().width > 0).filter(e => {
      const box = e.getBBox(), at = e.transform.baseVal[0].matrix;
      return [...e.ownerSVGElement.querySelectorAll(".link")].some(link => [...Array(101).keys()].some(i => {
        const p = link.getPointAtLength(link.getTotalLength() * i / 100), x = p.x - at.e - box.x, y = p.y - at.f - box.y;
        return 0 < x && x < box.width && 0 < y && y < box.height;
      }));
    }).map(e => e.textContent),
    map, fetched: frames[0].performance.getEntriesByType("resource").length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};
</script>"""


class Report(ProgramTest):
    def view(self, *args, stdin="", width=1000):
        self.text("report", *args, "-o", self.folder / "report.html", stdin=stdin)
        viewer = self.file("viewer.html", VIEWER % width)
        dom = subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                              "--allow-file-access-from-files", f"--user-data-dir={self.folder / 'profile'}",
                              "--dump-dom", viewer.as_uri()],
                             capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
        seen = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", dom, re.S)[1]))
        self.assertEqual((seen["fetched"], seen["overflow"]), (0, 0))
        for node in seen["nodes"]:
            self.assertTrue(seen["map"]["left"] <= node["left"] < node["right"] <= seen["map"]["right"])
            self.assertTrue(seen["map"]["top"] <= node["top"] < node["bottom"] <= seen["map"]["bottom"])
        self.assertEqual(seen["crossed"], [])
        for a, b in itertools.combinations(seen["labels"], 2):
            self.assertTrue(a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"])
        return seen

    def test_a_network_stands_at_its_coordinates(self):
        seen = self.view(ISLAND)
        self.assertEqual(seen["headings"], ["Reliability of Island", "Weak links", "With better or worse links", "Smallest cuts",
                                            "Links worth adding"])
        self.assertEqual(min(seen["nodes"], key=lambda node: node["top"])["name"], "Northcape")
        self.assertEqual(min(seen["nodes"], key=lambda node: node["left"])["name"], "Westhaven")
        self.assertNotEqual(seen["colours"]["Eastport \u2013 Lighthouse"], seen["colours"]["Highpass \u2013 Midvale"])

    def test_a_network_without_coordinates_on_a_phone(self):
        seen = self.view("-", "--down", "0.01", stdin=self.text("generate", "petersen"), width=380)
        self.assertEqual(len({(round(node["x"]), round(node["y"])) for node in seen["nodes"]}), 10)

    def test_service_at_a_desk_and_on_a_phone(self):
        valley = ROOT / "examples/networks/valley"
        for width in (1000, 360):
            seen = self.view(valley / "pipes.csv", "--nodes", valley / "nodes.csv", "--risks", valley / "risks.csv", width=width)
            self.assertEqual(seen["headings"][1:], ["Who is worst served", "What is to blame", "Risks that matter", "Links worth adding",
                                                    "What this assumes"])
            self.assertNotEqual(seen["fills"]["Hill Farm"], seen["fills"]["Upton"])
            self.assertGreater(len(seen["labels"]), 8)
            self.assertGreater(min(label["height"] for label in seen["labels"]), 9)

    def test_names_stay_text(self):
        names = ["</title><script>alert(1)</script>", "<img src=x onerror='alert(1)'>", "&amp; \"quoted\" ]]> <!--"]
        links = [{"source": a, "target": b} for a, b in zip(names, names[1:])]
        graph = {"graph": {"name": names[0]}, "nodes": [{"id": name} for name in names], "links": links}
        seen = self.view("-", "--down", "0.1", stdin=json.dumps(graph))
        self.assertEqual([node["name"] for node in seen["nodes"]], names)
        self.assertEqual(seen["headings"][0], "Reliability of " + names[0])
        self.assertFalse({"script", "img"} & set(seen["tags"]))
        seen = self.view("-", "--down", "0.1", "--sources", names[1], stdin=json.dumps(graph))
        self.assertEqual(seen["headings"][0], "Service in " + names[0])
        self.assertFalse({"script", "img"} & set(seen["tags"]))
