"""Python is replaced when it is stopped or crashes, and the page goes on."""

import pytest
from playwright.sync_api import expect

from browsing import type_endless_problem, verdict_for, wait_until_stored

UNSTABLE = "s^2+s-2"  # (s-1)(s+2)


@pytest.fixture
def page(workbench):
    """With its warm-up done, so that the worker's next request is the test's."""
    wait_until_stored(workbench)
    return workbench


def test_stop_ends_endless_work_and_the_next_problem_is_answered(page):
    type_endless_problem(page)
    requested = []

    def record(request):
        requested.append(request.url)

    page.context.on("request", record)
    with page.workers[-1].expect_event("close"):
        page.click("#stop")
    assert verdict_for(page, UNSTABLE) == "unstable"
    page.context.remove_listener("request", record)
    assert [url for url in requested if "/assets/" in url] == []


def test_a_crash_of_the_worker_is_reported_and_the_next_problem_is_answered(page):
    page.workers[-1].evaluate("() => { self.onmessage = () => { throw new RangeError(); }; }")
    page.fill("#problem", "s^2+3s+2")
    expect(page.get_by_text("too large to work out in the browser")).to_be_visible(timeout=30_000)
    assert verdict_for(page, UNSTABLE) == "unstable"
