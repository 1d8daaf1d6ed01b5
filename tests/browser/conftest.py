"""Fixtures for tests on the built site. Build first; POLEWISE_DIST names the output folder."""

import os
import time

import pytest

from browsing import DIST, launch_options
from starting_point import VIEWPORT, StartingPoint
from static_host import StaticHost


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    # A test that starts Python ends before optimised WebAssembly has repaid its compiling.
    lean = ["--disable-gpu", "--js-flags=--liftoff-only"]
    return {**browser_type_launch_args, **launch_options(lean=True), "args": lean}


@pytest.fixture(scope="session")
def lasting_browser(browser_type):
    """For a page that serves many tests, and so gains from optimised WebAssembly."""
    browser = browser_type.launch(**launch_options(), args=["--disable-gpu"])
    yield browser
    browser.close()


@pytest.fixture(scope="session")
def dist():
    marker = os.environ.get("POLEWISE_BUILDING")  # Set by build.py, which tests as it builds.
    while marker and os.path.exists(marker):
        time.sleep(0.2)
    if not (DIST / "site" / "index.html").exists():
        pytest.fail(f"Nothing is built in {DIST}. Run: python3 build.py", pytrace=False)
    return DIST


@pytest.fixture(scope="session")
def site_url(dist):
    """The site under a sub-path of a plain static host; ends with a slash."""
    with StaticHost(dist / "site") as host:
        yield host.url


@pytest.fixture
def host(dist):
    """A host of the site for one test alone, which may alter its files or close it."""
    with StaticHost(dist / "site") as host:
        yield host


@pytest.fixture(scope="session")
def workbench_context(lasting_browser):
    """Pages opened here share storage, so all but the first start from the memory snapshot."""
    context = lasting_browser.new_context(
        viewport=VIEWPORT,
        permissions=["clipboard-read", "clipboard-write"],
    )
    context.set_default_timeout(60_000)
    yield context
    context.close()


@pytest.fixture(scope="session")
def starting_point(workbench_context, site_url):
    return StartingPoint(workbench_context, site_url)


@pytest.fixture
def workbench(starting_point):
    """A page just opened at s + 1, with its panels closed until a link or an example is chosen."""
    return starting_point.page()
