"""The report, as headless Chromium sees it."""

import base64
import itertools
import json

from chromium import Chromium
from support import ISLAND, ROOT, ProgramTest

FEEDER = ROOT / "examples/networks/feeder"
SURVEY = """{
  const all = selector => [...document.querySelectorAll(selector)];
  const map = document.querySelector(".map").getBoundingClientRect();
  JSON.stringify({
    headings: all("h1, h2").map(e => e.textContent),
    nodes: [...document.querySelector(".map").querySelectorAll("circle")].map(e => ({name: e.textContent, ...e.getBoundingClientRect().toJSON()})),
    colours: Object.fromEntries(all(".link").map(e => [e.textContent.split(":")[0], getComputedStyle(e).stroke])),
    fills: Object.fromEntries(all(".node").map(e => [e.textContent.split(":")[0], getComputedStyle(e).fill])),
    labels: all(".map text").map(e => e.getBoundingClientRect()).filter(box => box.width > 0),
    crossed: all(".map text").filter(e => e.getBoundingClientRect().width > 0).filter(e => {
      const box = e.getBBox(), at = e.transform.baseVal[0].matrix;
      return [...e.ownerSVGElement.querySelectorAll(".link")].some(link => [...Array(101).keys()].some(i => {
        const p = link.getPointAtLength(link.getTotalLength() * i / 100), x = p.x - at.e - box.x, y = p.y - at.f - box.y;
        return 0 < x && x < box.width && 0 < y && y < box.height;
      }));
    }).map(e => e.textContent),
    map,
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  });
}"""


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Chromium()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *args, stdin="", **how):
        self.text("report", *args, "-o", self.folder / "report.html", stdin=stdin)
        self.browser.open(self.folder / "report.html", **how)

    def tearDown(self):
        self.assertEqual(self.browser.complaints(), [])


class Reading(PageTest):
    def view(self, *args, **how):
        self.open(*args, **how)
        seen = json.loads(self.browser.value_of(SURVEY))
        self.assertEqual(seen["overflow"], 0)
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
        self.assert_no_markup_of_theirs()
        seen = self.view("-", "--down", "0.1", "--sources", names[1], stdin=json.dumps(graph))
        self.assertEqual(seen["headings"][0], "Service in " + names[0])
        for name in names:
            self.browser.type_into(".tools input", name[:9])
            self.browser.press("Enter", 13)
            self.assertTrue(self.browser.texts(".panel h3")[0].startswith(name))
            self.browser.click(".tools .in")
        self.assert_no_markup_of_theirs()

    def assert_no_markup_of_theirs(self):
        self.assertEqual(self.browser.value_of("[document.scripts.length, document.images.length]"), [2, 0])

    def test_a_feeder_without_script_and_on_paper(self):
        feeder = [FEEDER / "lines.csv", *(word for name in ("nodes", "rates", "devices") for word in (f"--{name}", FEEDER / f"{name}.csv"))]
        for width in (360, 1000):
            seen = self.view(*feeder, width=width, with_script=False)
        self.assertEqual(self.browser.texts("button, input, .panel"), [])
        self.assertLessEqual({"Sections that matter", "Devices worth adding"}, set(seen["headings"]))
        self.assertEqual(len(self.browser.texts(".sectioned .device:not(.proposed)")), 9)
        self.assertEqual(len(self.browser.texts(".sectioned .tie")), 1)
        colours = self.browser.value_of("""Object.fromEntries([...document.querySelectorAll(".sectioned .link")].map(
            e => [e.textContent, getComputedStyle(e).stroke]))""")
        self.assertNotEqual(colours["Station \u2013 Chapel"], colours["Chapel \u2013 Dairy"])
        self.browser.open(self.folder / "report.html")
        self.browser.click(".tools .in")
        self.assertTrue(base64.b64decode(self.browser.send("Page.printToPDF")["data"]).startswith(b"%PDF"))
        self.assertEqual(self.browser.texts(".zoomed"), [])
        self.browser.send("Emulation.setEmulatedMedia", media="print")
        self.assertEqual(self.browser.texts("button, input, .panel"), [])


class Exploring(PageTest):
    def shown(self):
        return self.browser.value_of("document.querySelector('.map').getAttribute('viewBox').split(' ').map(Number)")

    def figures(self):
        return dict(zip(self.browser.texts(".panel dt"), self.browser.texts(".panel dd")))

    def test_a_street_among_three_thousand_nodes(self):
        # A comb: node (x, y) is fed along its row from a main on the left, over x + y links.
        links = [f"Row {y} no. {x},{x}:{y},{x + 1}:{y}" for y in range(50) for x in range(59)] + [f"Main {y},0:{y},0:{y + 1}" for y in range(49)]
        labels = {(2, 1): "Caf\u00e9 Street"}
        nodes = [f"{x}:{y},{labels.get((x, y), '')},{x},{y}" for y in range(50) for x in range(60)]
        self.open(self.file("links.csv", "\n".join(["id,from,to", *links])), "--nodes", self.file("nodes.csv", "\n".join(["id,label,x,y", *nodes])),
                  "--sources", "0:0", "--down", "1e-4")
        browser, whole = self.browser, self.shown()
        browser.type_into(".tools input", "cafe st")
        browser.press("Enter", 13)
        self.assertLess(self.shown()[2], whole[2] / 8)
        self.assertIn("Caf\u00e9 Street", browser.texts(".names text"))
        self.assertEqual(self.figures()["Without service a year"], "2.63 hours")  # 8760 (1 - 0.9999^3)
        self.assertEqual(sorted(browser.texts(".cuts button")), ["Main 0", "Row 1 no. 0", "Row 1 no. 1"])

        browser.click("[data-link='60']")
        self.assertTrue(browser.texts(".panel h3")[0].startswith("Row 1 no. 1"))
        self.assertEqual(self.figures()["Added while down"], "57.8 nodes")  # the rest of its row, less what is out already
        browser.click("[data-node='61']")
        self.assertEqual(self.figures()["Without service a year"], "105 minutes")

        before, middle = self.shown(), browser.middle_of(".map")
        browser.drag(middle, [middle[0] - 100, middle[1]])
        self.assertGreater(self.shown()[0], before[0])
        self.assertEqual(self.figures()["Without service a year"], "105 minutes")
        browser.mouse("Wheel", middle, deltaX=0, deltaY=-100)
        browser.click(".tools .out")
        self.assertTrue(before[2] < self.shown()[2] < 2 * before[2])
        browser.click(".tools .all")
        self.assertEqual(self.shown(), whole)
        browser.type_into(".tools input", "no such street")
        self.assertIn("Nothing has that name.", browser.texts(".matches"))

    def test_a_link_on_the_page_without_sources(self):
        self.open(ISLAND)
        self.browser.type_into(".tools input", "lighthouse")
        self.browser.click(".matches button:last-of-type")
        self.assertEqual(self.browser.texts(".cuts button"), ["Eastport \u2013 Lighthouse"])
        self.assertEqual(self.figures()["Criticality"], "98.8%")
