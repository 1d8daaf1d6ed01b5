"""What the site keeps on the device: offline visits, the memory snapshot and updates."""

import json
import re
import subprocess

import pytest
from playwright.sync_api import expect

from browsing import (
    ROOT,
    fragment,
    stored_names,
    verdict,
    wait_until,
    wait_until_done,
    wait_until_stored,
    without_plots,
)
from static_host import SUB_PATH, StaticHost

# (s+1)(s^2+4), and a matrix with the eigenvalues 1 and -2.
MARGINAL = "s^3+s^2+4s+4"
UNSTABLE = "A=[0 1; 2 -1]"
DAY_MS = 24 * 3600 * 1000

# A folder as release 1.0 left it: a store of its own, held open by a worker that serves from it.
FIRST_WORKER = """
const done = (request) => new Promise((r) => (request.onsuccess = () => r(request.result)));
const opening = indexedDB.open(`polewise-v1:${new URL(".", location).pathname}`);
opening.onupgradeneeded = () =>
    opening.result.createObjectStore("files").put(new Blob(["Release 1.0"]), "index.html");
const base = done(opening);
const stored = async () =>
    done((await base).transaction("files").objectStore("files").get("index.html"));
oninstall = (event) => event.waitUntil(base);
onfetch = (event) => {
    if (event.request.mode !== "navigate") return;
    event.respondWith(fetch(event.request).catch(async () => new Response(await stored())));
};
"""


class Moodle(StaticHost):
    """Serves each revision of a file resource from a path of its own."""

    def __init__(self, **revisions):
        super().__init__()
        self.revisions = revisions

    def read(self, name):
        revision, _, file = name.partition("/")
        self.folder = self.revisions.get(revision)
        return self.pages[name].encode() if name in self.pages else super().read(file)


@pytest.fixture
def next_release(dist, tmp_path):
    """The site as a new release would be: with every content hash changed."""
    site = dist / "site"
    index = (site / "index.html").read_text(encoding="utf-8")
    hashes = re.findall(
        r"\b[0-9a-f]{12}\b", index + " ".join(p.name for p in site.glob("assets/*"))
    )
    pattern = re.compile("|".join(hashes).encode())

    def renamed(data):
        return pattern.sub(lambda match: match[0][::-1], data)

    (tmp_path / "assets").mkdir()
    for path in [site / "index.html", site / "service-worker.js", *site.glob("assets/*")]:
        body = path.read_bytes()
        name = renamed(path.relative_to(site).as_posix().encode()).decode()
        (tmp_path / name).write_bytes(body if path.suffix == ".bin" else renamed(body))
    return tmp_path


def visit(page, host, text, path="", link=without_plots):
    page.goto("about:blank")
    page.goto(host.url + path + link(text))


def first_visit(page, host, path=""):
    visit(page, host, MARGINAL, path)
    assert verdict(page) == "marginal"
    is_active = "async () => !!(await navigator.serviceWorker.getRegistration())?.active"
    wait_until(page, lambda: page.evaluate(is_active))


def release_of(page):
    return page.get_attribute("meta[name=polewise-release]", "content")


def assets_in(folder):
    return {f"assets/{path.name}".removesuffix(".bin") for path in folder.glob("assets/*")}


def stored_assets(page):
    return {name for name in stored_names(page) if name.startswith("assets/")}


def stored_files(page):
    """A cold snapshot and the warm one that may replace it at any time have one name here."""
    return sorted(name.replace("snapshot-cold", "snapshot-warm") for name in stored_names(page))


def record_stages(page):
    page.add_init_script("""
        window.shown = "";
        new MutationObserver(() => (shown += document.getElementById("startup")?.textContent))
            .observe(document, { subtree: true, childList: true, characterData: true });""")


def test_the_site_works_offline_after_one_visit(page, host):
    first_visit(page, host)
    host.close()
    visit(page, host, UNSTABLE, link=fragment)
    assert verdict(page) == "unstable"
    page.wait_for_selector(".js-plotly-plot .main-svg")


def test_a_quota_too_small_for_the_snapshot_leaves_the_site_working_offline(page, host, dist):
    # A private Chromium context counts a write twice, and at times 5 MiB more. Three times the
    # site covers that, and is well short of a snapshot, which is over 50 MB.
    assets = [*dist.glob("site/assets/*.bin"), *dist.glob("site/assets/page-*")]
    quota = 3 * sum(path.stat().st_size for path in assets)
    origin = re.match(r"http://[^/]+", host.url)[0]
    devtools = page.context.new_cdp_session(page)
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": origin, "quotaSize": quota})
    first_visit(page, host)
    assert not any(name.startswith("snapshot") for name in stored_names(page))
    host.close()
    visit(page, host, UNSTABLE)
    assert verdict(page) == "unstable"


def test_a_repeat_visit_downloads_only_the_page_and_imports_nothing(page, host):
    record_stages(page)
    first_visit(page, host)
    assert "Loading SymPy" in page.evaluate("shown")
    wait_until_stored(page)
    host.sent.clear()
    visit(page, host, UNSTABLE)
    assert verdict(page) == "unstable"
    assert "Loading SymPy" not in page.evaluate("shown")
    assert {name for name, _ in host.sent} <= {"index.html", "service-worker.js"}


def test_a_damaged_snapshot_gives_way_to_an_ordinary_start(page, host):
    host.pages["empty.html"] = ""
    record_stages(page)
    first_visit(page, host)
    # Leaving ends the warm-up, whose snapshot would replace the damaged one.
    page.goto(f"{host.url}empty.html")
    (name,) = [name for name in stored_names(page) if name.startswith("snapshot")]
    page.evaluate(
        """async (name) => {
            const opening = indexedDB.open((await indexedDB.databases())[0].name);
            await new Promise((resolve) => (opening.onsuccess = resolve));
            const change = opening.result.transaction("files", "readwrite");
            change.objectStore("files").put(new Blob([new Uint8Array(4096)]), name);
            await new Promise((resolve) => (change.oncomplete = resolve));
        }""",
        name,
    )
    visit(page, host, UNSTABLE)
    assert verdict(page) == "unstable"
    assert "Loading SymPy" in page.evaluate("shown")


def test_an_update_replaces_every_file_at_once(page, host, next_release):
    first_visit(page, host)
    old = release_of(page)
    host.folder = next_release
    visit(page, host, UNSTABLE)
    assert verdict(page) == "unstable"
    new = release_of(page)
    assert new != old
    wait_until(page, lambda: any(new in name for name in stored_names(page)))
    assert stored_assets(page) <= assets_in(next_release)
    assert not any(old in name for name in stored_names(page))
    host.close()
    visit(page, host, MARGINAL)
    assert (verdict(page), release_of(page)) == ("marginal", new)


def test_an_update_that_is_cut_off_leaves_the_old_release_whole(page, host, next_release, dist):
    first_visit(page, host)
    old = release_of(page)
    host.folder = next_release
    host.alter = lambda name, body: None if name.startswith("assets/sympy") else body
    visit(page, host, UNSTABLE)
    wait_until_done(page)
    expect(page.locator("#startup")).to_contain_text("The download did not finish")
    assert stored_assets(page) <= assets_in(dist / "site")
    host.close()
    visit(page, host, UNSTABLE)
    assert (verdict(page), release_of(page)) == ("unstable", old)


def test_without_a_service_worker_the_snapshot_is_still_used(page, host):
    host.alter = lambda name, body: None if name == "service-worker.js" else body
    record_stages(page)
    visit(page, host, MARGINAL)
    wait_until_stored(page, "snapshot")
    visit(page, host, UNSTABLE)
    assert verdict(page) == "unstable"
    assert "Loading SymPy" not in page.evaluate("shown")


def served_folders(page):
    scopes = "async () => (await navigator.serviceWorker.getRegistrations()).map((r) => r.scope)"
    return {scope.split("/")[-2] for scope in page.evaluate(scopes)}


def first_stores(page):
    names = page.evaluate("async () => (await indexedDB.databases()).map(({ name }) => name)")
    return {name.removeprefix("polewise-v1:") for name in names if name.startswith("polewise-v1:")}


def leave_first_release(page, host, folder):
    host.pages[f"{folder}/empty.html"] = ""
    host.pages[f"{folder}/service-worker.js"] = FIRST_WORKER
    page.goto(f"{host.url}{folder}/empty.html")
    page.evaluate("""async () => {
        await navigator.serviceWorker.register("service-worker.js");
        await navigator.serviceWorker.ready;
    }""")


def test_all_paths_share_one_copy_until_it_is_no_longer_used(page, dist, next_release):
    record_stages(page)
    with Moodle(a=dist / "site", b=dist / "site", c=next_release) as host:
        first_visit(page, host, "a/index.html")
        old, one_copy = release_of(page), stored_files(page)
        host.sent.clear()
        first_visit(page, host, "b/index.html")
        assert "Loading SymPy" not in page.evaluate("shown")
        assert [name for name, _ in host.sent if name.endswith(".bin")] == []
        assert stored_files(page) == sorted([*one_copy, f"{SUB_PATH}b/index.html"])

        page.context.set_offline(True)
        host.revisions["a"] = None
        visit(page, host, UNSTABLE, "a/index.html")
        assert verdict(page) == "unstable"
        page.context.set_offline(False)

        page.add_init_script(f"const now = Date.now; Date.now = () => now() + {61 * DAY_MS};")
        first_visit(page, host, "c/index.html")
        wait_until(page, lambda: served_folders(page) == {"c"})
        assert stored_assets(page) <= assets_in(next_release)
        assert not any(old in name for name in stored_names(page))


@pytest.mark.parametrize(
    ("visits", "kept"),
    [
        ([("a", "one", 0), ("b", "two", 59)], {"a", "b", "one 0", "two 59"}),
        ([("a", "one", 0), ("a", "two", 1)], {"a", "two 1"}),
        ([("a", "one", 0), ("b", "one", 1)], {"a", "b", "one 1"}),
        (
            [("a", "one", 0), ("b", "two", 1), ("a", "one", 2), ("c", "three", 3)],
            {"a", "c", "one 2", "three 3"},
        ),
    ],
    ids=["two courses", "an update", "one snapshot a release", "two releases at most"],
)
def test_which_files_are_kept(visits, kept):
    script = f"""
        import {{ filesOf, placesAfter }} from "./web/src/engine/places.js";
        let places = [];
        for (const [path, release, day] of {json.dumps(visits)}) {{
            const place = {{ path, release, files: [path], snapshot: `${{release}} ${{day}}` }};
            places = placesAfter({{ ...place, opened: day * {DAY_MS} }}, places);
        }}
        console.log(JSON.stringify(filesOf(places)));"""
    command = ["node", "--input-type=module", "--eval", script]
    assert set(json.loads(subprocess.check_output(command, cwd=ROOT))) == kept


def test_what_release_1_0_left_is_removed(page, dist):
    with Moodle(a=dist / "site", b=dist / "site") as host:
        for folder in "ab":
            leave_first_release(page, host, folder)
        page.evaluate("""() => {
            localStorage.setItem("polewise.practice.v1", "work");
            const opening = indexedDB.open("polewise-v1:single-file");
            opening.onsuccess = () => opening.result.close();
        }""")
        wait_until(page, lambda: len(first_stores(page)) == 3)
        del host.pages["b/service-worker.js"]
        first_visit(page, host, "b/index.html")
        wait_until(page, lambda: served_folders(page) == {"b"} and len(first_stores(page)) <= 1)
        # A browser ends an idle worker after half a minute, but not while a test is attached to it.
        devtools = page.context.new_cdp_session(page)
        devtools.send("ServiceWorker.enable")
        devtools.send("ServiceWorker.stopAllWorkers")
        wait_until(page, lambda: not first_stores(page))
        assert page.evaluate("localStorage.getItem('polewise.practice.v1')") == "work"
    visit(page, host, UNSTABLE, "b/index.html")
    assert verdict(page) == "unstable"


def test_release_1_0_stays_offline_while_its_update_is_cut_off(page, dist):
    with Moodle(a=dist / "site") as host:
        leave_first_release(page, host, "a")
        del host.pages["a/service-worker.js"]
        host.alter = lambda name, body: None if name.startswith("assets/sympy") else body
        visit(page, host, UNSTABLE, "a/index.html")
        expect(page.locator("#startup")).to_contain_text("The download did not finish")
        page.evaluate("""async () => {
            const { installing } = await (await navigator.serviceWorker.ready).update();
            while (installing && !["activated", "redundant"].includes(installing.state)) {
                await new Promise((resolve) => (installing.onstatechange = resolve));
            }
        }""")
    visit(page, host, UNSTABLE, "a/index.html")
    assert page.inner_text("body") == "Release 1.0"
