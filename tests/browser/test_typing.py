"""The text box, and the state that the page reports for the text in it."""

import pytest
from playwright.sync_api import expect

from browsing import fragment, verdict, verdict_for, wait_until_done
from workbench import latex_in, link_keys, state, visit

# Requests that contain `held` wait, as if they were long work, until release() is called.
HOLD = """(held) => {
  const send = Worker.prototype.postMessage;
  window.waiting = [];
  Worker.prototype.postMessage = function (...message) {
    if (message[0].json?.includes(held)) waiting.push(() => send.apply(this, message));
    else send.apply(this, message);
  };
  window.release = () => {
    Worker.prototype.postMessage = send;
    for (const post of waiting.splice(0)) post();
  };
}"""
RECORD = """() => {
  window.seen = [];
  const verdict = document.getElementById("verdict");
  new MutationObserver(() => seen.push(verdict.dataset.verdict))
    .observe(verdict, { attributeFilter: ["data-verdict"] });
}"""


@pytest.fixture
def page(workbench):
    visit(workbench, "s+1")
    yield workbench
    workbench.evaluate("window.release?.()")


def start_long_work(page, text, held=None):
    page.evaluate(HOLD, held or text)
    page.fill("#problem", text)
    page.wait_for_function("() => waiting.length > 0")


def test_the_answer_follows_the_keys(page):
    page.fill("#problem", "")
    page.locator("#problem").press_sequentially("s^2 - s + 3")
    assert verdict(page) == "unstable"
    assert latex_in(page.locator("#reading")) == "p(s)=s^{2}-s+3"
    assert page.get_attribute("#verdict", "role") == "status"


def test_the_state_is_never_done_for_an_unanswered_text(page):
    states = page.locator("#problem").evaluate(
        """(box) => ["s-1", "s+1"].map((text) => {
            box.value = text;
            box.dispatchEvent(new Event("input"));
            return document.documentElement.dataset.state;
        })"""
    )
    assert states == ["working", "done"]


def test_a_long_reading_leaves_the_verdict_in_view(page):
    verdict_for(page, "(s+2)^80")
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator("#verdict")).to_be_in_viewport(ratio=1)


def test_the_box_grows_with_its_lines(page):
    one_line = page.locator("#problem").bounding_box()["height"]
    assert verdict_for(page, "A = [0 1; -2 -3]\nB = [0; 1]\nC = [1 0]") == "stable"
    assert page.locator("#problem").bounding_box()["height"] > 2 * one_line


def test_a_refusal_points_at_its_place_and_keeps_the_last_result(page):
    page.fill("#problem", "𝑠^2 + 𝑠 + ? + 1")
    wait_until_done(page)
    assert state(page) == "error"
    expect(page.locator(".editor mark")).to_have_text("?")
    expect(page.locator("#stale")).to_contain_text("for s+1")
    expect(page.locator("#verdict[data-stale]")).to_have_attribute("data-verdict", "stable")
    page.get_by_role("button", name="at character 11").click()
    selected = "(box) => box.value.slice(box.selectionStart, box.selectionEnd)"
    assert page.locator("#problem").evaluate(selected) == "?"
    assert verdict_for(page, "s^2 + 1") == "marginal"
    expect(page.locator("#stale, .editor mark")).to_have_count(0)


def test_a_suggested_fix_is_one_click(page):
    page.fill("#problem", "(s+1)(s-2")
    page.locator("#refusal .suggestion").first.click()
    assert verdict(page) == "unstable"
    assert page.input_value("#problem") == "(s+1)(s-2)"


def test_an_open_loop_leads_to_its_closed_loop(page):
    assert verdict_for(page, "G(s)H(s) = K/(s(s+1)(s+2))") == "marginal"
    expect(page.locator(".summary")).to_contain_text("In unity feedback: Stable for")
    page.get_by_role("button", name="Go to the closed loop").click()
    wait_until_done(page)
    assert verdict(page) == "conditional"


def test_a_script_opens_the_panel_that_it_asks_for(page):
    assert verdict_for(page, "clc\nP = tf(3.9, conv([1 1], [1 2]));\nbode(P), grid on") == "stable"
    expect(page.locator("[data-panel=bode]")).to_have_attribute("data-open", "")
    assert "3.9" in latex_in(page.locator("#reading"))


def test_z_can_be_read_as_continuous(page):
    assert verdict_for(page, "z^2 + 3z + 2") == "unstable"
    page.get_by_role("button", name="Read z as continuous").click()
    wait_until_done(page)
    assert verdict(page) == "stable"


def test_an_ambiguous_text_offers_its_other_reading(page):
    verdict_for(page, "1/2s + 1")
    taken = latex_in(page.locator("#reading"))
    page.locator("#notes .suggestion").first.click()
    wait_until_done(page)
    assert latex_in(page.locator("#reading")) != taken
    expect(page.locator("#notes .note")).to_have_count(0)


def test_an_old_answer_never_replaces_a_newer_text(page):
    page.evaluate(RECORD)
    start_long_work(page, "s-7")
    page.fill("#problem", "s^2+4")
    assert state(page) == "working"
    page.evaluate("release()")
    assert verdict(page) == "marginal"
    assert page.evaluate("seen") == ["marginal"]


def test_the_verdict_goes_ahead_of_slow_panels(page):
    start_long_work(page, "s-8", held='"only":null')
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", "unstable")
    assert state(page) == "working"


def test_long_work_can_be_stopped_and_run_again(page):
    start_long_work(page, "s-9")
    page.click("#stop")
    assert (state(page), page.input_value("#problem")) == ("error", "s-9")
    page.evaluate("release()")
    page.get_by_role("button", name="Run again").click()
    assert verdict(page) == "unstable"


def test_long_work_on_an_earlier_text_gives_way_by_itself(page):
    start_long_work(page, "s-10")
    assert verdict_for(page, "s^2+9") == "marginal"


def test_back_forward_and_reload_restore_the_state(page):
    page.fill("#problem", "s^2 + 3s + 2")
    page.fill("input[name=alpha]", "1/2")
    assert link_keys(page) == {"v": "1", "q": "s^2 + 3s + 2", "alpha": "1/2"}
    page.go_back()
    expect(page.locator("input[name=alpha]")).to_have_value("")
    page.go_back()
    expect(page.locator("#problem")).to_have_value("s+1")
    page.go_forward()
    page.go_forward()
    page.reload()
    assert verdict(page) == "stable"
    expect(page.locator("#problem")).to_have_value("s^2 + 3s + 2")
    expect(page.locator("input[name=alpha]")).to_have_value("1/2")


def test_a_refused_option_can_be_cleared(page):
    visit(page, "s+1", theta="30deg")
    page.fill("#problem", "z-0.5")
    page.get_by_role("button", name="Clear θ").click()
    assert verdict(page) == "stable"


def test_a_refusal_of_a_field_far_down_the_page_is_shown_there(page):
    visit(page, "1/(s^2+s+1)", open="hurwitz,impulse,specification")
    page.locator("input[name=max_overshoot]").evaluate("(field) => field.scrollIntoView()")
    page.fill("input[name=max_overshoot]", "-5")
    expect(page.locator("#notice")).to_contain_text("overshoot")
    expect(page.locator("input[name=max_overshoot]")).to_have_attribute("aria-invalid", "true")


def test_an_option_of_the_previous_problem_does_not_block_the_next(page):
    visit(page, "s+K", values="K=-3")
    assert verdict(page) == "unstable"
    assert verdict_for(page, "s+2") == "stable"
    assert "values" not in link_keys(page)


def test_an_option_with_no_control_on_show_is_named_and_can_be_cleared(page):
    visit(page, "s^2+s+1", zeta="0.7")
    page.get_by_role("button", name="Clear ζ = 0.7").click()
    assert "zeta" not in link_keys(page)


def test_a_dropped_file_is_decoded_into_the_box(page):
    page.evaluate(
        """(bytes) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], "plant.txt"));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        list("λ² − 4\r\n".encode("utf-16")),
    )
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", "unstable")
    assert page.input_value("#problem").strip() == "λ² − 4"


def test_a_file_can_be_chosen_without_dragging(page):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open a file").press("Enter")
    chooser.value.set_files({"name": "p.txt", "mimeType": "text/plain", "buffer": b"1 0 1"})
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", "marginal")


def test_the_opening_example_needs_no_python_and_typing_does_not_wait_for_it(context, site_url):
    context.route("**/*.bin", lambda route: None)
    page = context.new_page()
    page.goto(site_url)
    assert verdict(page) == "conditional"
    expect(page.locator("[data-panel=routh] table").first).to_be_visible()
    expect(page.locator("#startup")).to_contain_text("Python")
    page.fill("#problem", "s+5")
    assert state(page) == "loading"
    expect(page.locator("#stale")).to_be_visible()


def test_a_link_from_a_later_version_says_so(page):
    page.evaluate("link => { location.hash = link; }", fragment("s+3", v=2))
    expect(page.get_by_text("later version")).to_be_visible()
    assert verdict(page) == "stable"
