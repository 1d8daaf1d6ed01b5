"""The site on awkward hosts, bad connections and locked-down browsers."""

import gzip
import io
import re
import zipfile
from pathlib import Path

import mpmath
import pytest
import sympy
from playwright.sync_api import expect

from browsing import (
    PATIENCE_MS,
    ROOT,
    fragment,
    verdict,
    verdict_for,
    wait_until_done,
    wait_until_stored,
    without_plots,
)
from static_host import StaticHost
from workbench import accessibility_faults

# (s+1)(s^2+4) and (s-1)(s+2).
MARGINAL = "s^3+s^2+4s+4"
UNSTABLE = "s^2+s-2"

DENY_STORAGE = """
for (const [owner, name] of [
    [window, "indexedDB"], [window, "localStorage"], [window, "sessionStorage"],
    [window, "caches"], [Navigator.prototype, "serviceWorker"],
]) {
    const get = () => { throw new DOMException("Access is denied.", "SecurityError"); };
    Object.defineProperty(owner, name, { get });
}"""
FILL_STORAGE = """
IDBObjectStore.prototype.put = () => { throw new DOMException("Full.", "QuotaExceededError"); };"""


def press_retry(page):
    page.click("#retry")
    page.wait_for_selector("html[data-state=done]", state="attached", timeout=PATIENCE_MS)


def test_a_plain_host_with_the_policy_that_the_manual_asks_for(page, host):
    """It knows three MIME types and compresses nothing."""
    manual = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    policy = re.search(r"```text\n(script-src.*?)```", manual, re.DOTALL)[1].replace("\n", " ")
    host.headers = {"Content-Security-Policy": f"default-src 'none'; {policy}"}
    complaints = []
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    requested = []
    page.context.on("request", lambda request: requested.append(request.url))
    page.goto(host.url + fragment(MARGINAL))
    assert verdict(page) == "marginal"
    page.wait_for_selector(".js-plotly-plot .main-svg")
    wait_until_stored(page, "snapshot")
    assert sum(size for _, size in host.sent) <= 13e6
    assert [url for url in requested if not url.startswith((host.url, "blob:", "data:"))] == []
    assert complaints == []


def test_a_host_that_refuses_unknown_file_types(page, host):
    """Hosts refuse with a 404 or with a page of their own. Each way meets some of the parts."""

    def refuse(name, body):
        if not name.endswith(".bin"):
            return body
        return None if name.startswith(("assets/wasm", "assets/sympy")) else b"<h1>Not allowed</h1>"

    host.alter = refuse
    page.goto(host.url + without_plots(MARGINAL))
    assert verdict(page) == "marginal"


@pytest.mark.parametrize(
    "damage",
    [lambda body: body[: len(body) // 2], lambda body: body[:-4000] + bytes(2000) + body[-2000:]],
    ids=["truncated", "corrupted"],
)
def test_a_damaged_download_is_reported_and_can_be_retried(page, host, damage):
    host.headers = {"Cache-Control": "max-age=3600"}
    host.alter = lambda name, body: damage(body) if name.startswith("assets/sympy") else body
    page.goto(host.url + without_plots(MARGINAL))
    wait_until_done(page)
    expect(page.locator("#startup")).to_contain_text("The download did not finish")
    assert accessibility_faults(page) == []
    page.fill("#problem", UNSTABLE)
    host.alter = lambda name, body: body
    press_retry(page)
    assert verdict(page) == "unstable"


def test_a_truncated_script_is_reported_and_can_be_retried(page, host):
    host.headers = {"Cache-Control": "max-age=3600"}
    host.alter = lambda name, body: body[:1_000_000] if name.startswith("assets/page") else body
    page.goto(host.url + without_plots(MARGINAL))
    expect(page.locator("#startup")).to_contain_text("The download did not finish")
    host.alter = lambda name, body: body
    press_retry(page)
    assert verdict(page) == "marginal"


def test_a_failure_to_start_python_is_reported_and_can_be_retried(page, host):
    page.add_init_script("""
        const compile = WebAssembly.compile;
        WebAssembly.compile = () => {
            WebAssembly.compile = compile;
            return Promise.reject(new RangeError("Out of memory"));
        };""")
    page.goto(host.url + without_plots(MARGINAL))
    wait_until_done(page)
    expect(page.locator("#startup")).to_contain_text("Python could not start")
    press_retry(page)
    assert verdict(page) == "marginal"


def test_a_host_that_forbids_workers_gets_a_message(page, host):
    host.headers = {"Content-Security-Policy": "worker-src 'none'"}
    page.goto(host.url + without_plots(MARGINAL))
    wait_until_done(page)
    expect(page.locator("#startup")).to_contain_text("Python could not start")


@pytest.mark.parametrize("script", [DENY_STORAGE, FILL_STORAGE], ids=["denied", "full"])
def test_the_page_works_without_storage(page, host, script):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.add_init_script(script)
    page.goto(host.url + without_plots(MARGINAL))
    assert verdict(page) == "marginal"
    assert verdict_for(page, UNSTABLE) == "unstable"
    assert errors == []


def test_the_policy_allows_no_other_origin_and_no_inline_script(page, host):
    with StaticHost(pages={"a.js": "window.ran = true"}, name="localhost") as other:
        page.goto(host.url)
        refused = page.evaluate(
            """async (url) => {
                const refused = new Set();
                onsecuritypolicyviolation = (event) => refused.add(event.effectiveDirective);
                const add = (tag, fields) =>
                    document.body.append(Object.assign(document.createElement(tag), fields));
                add("script", { text: "window.ran = true" });
                for (const tag of ["script", "img", "iframe"]) add(tag, { src: url });
                await fetch(url).catch(() => {});
                while (refused.size < 4) await new Promise((resolve) => setTimeout(resolve, 50));
                return [...refused].sort();
            }""",
            f"{other.url}a.js",
        )
        assert refused == ["connect-src", "frame-src", "img-src", "script-src-elem"]
        assert page.evaluate("window.ran") is None
        assert other.sent == []


def test_the_zip_is_the_whole_site_and_runs_from_a_folder(page, dist, tmp_path):
    with zipfile.ZipFile(dist / "polewise-site.zip") as archive:
        archive.extractall(tmp_path)
        names = set(archive.namelist())
    site = dist / "site"
    assert names == {p.relative_to(site).as_posix() for p in site.rglob("*") if p.is_file()}
    page.goto((tmp_path / "index.html").as_uri() + fragment(MARGINAL))
    assert verdict(page) == "marginal"


def test_the_site_offers_the_single_file(page, host, dist):
    page.goto(host.url)
    with page.expect_download() as download:
        page.click("a[href$='polewise.html']")
    assert download.value.path().read_bytes() == (dist / "polewise.html").read_bytes()


@pytest.mark.parametrize("bundle", ["site/licences.txt", "polewise.html"])
def test_licence_notices_travel_with_each_bundle(dist, bundle):
    notices = (dist / bundle).read_text(encoding="utf-8")
    titles = " ".join(re.findall(r"={80}\n(.*)\n={80}", notices)).lower()
    for name in ["polewise", "pyodide", "python", "sympy", "mpmath", "katex", "plotly", "lit "]:
        assert name in titles
    assert "Mozilla Public License" in notices


def shipped_modules(dist, part):
    (packed,) = (dist / "site" / "assets").glob(f"{part}-*.bin")
    names = zipfile.ZipFile(io.BytesIO(gzip.decompress(packed.read_bytes()))).namelist()
    return sorted(name.removesuffix("c") for name in names)


def test_no_module_of_sympy_or_mpmath_is_left_out(dist):
    installed = [
        path.relative_to(folder.parent)
        for folder in (Path(sympy.__file__).parent, Path(mpmath.__file__).parent)
        for path in folder.rglob("*.py")
    ]
    wanted = [path.as_posix() for path in installed if not {"tests", "benchmarks"} & {*path.parts}]
    assert shipped_modules(dist, "sympy") == sorted(wanted)


def test_no_module_of_the_standard_library_is_left_out(dist):
    stock = zipfile.ZipFile(ROOT / "node_modules" / "pyodide" / "python_stdlib.zip").namelist()
    assert shipped_modules(dist, "stdlib") == sorted(name for name in stock if name.endswith(".py"))
