"""Tables, the sign chart, panels and terms."""

from fractions import Fraction

from playwright.sync_api import expect

from browsing import wait_until_done
from workbench import latex_in, link_keys, table_cell, visit, wait_for_plots

QUARTIC = "s^4 + 3s^3 + 3s^2 + 2s + 1"  # rows 1 3 1, 3 2, 7/3 1, 5/7, 1


def sources(page):
    return [latex_in(cell) for cell in page.locator("td[data-source]").all()]


def test_pointing_at_an_entry_shows_its_sources_and_arithmetic(workbench):
    visit(workbench, QUARTIC)
    table_cell(workbench, 3, 1).hover()
    expect(workbench.locator("td[data-source]")).to_have_count(4)
    assert sources(workbench) == ["3", "2", r"\frac{7}{3}", "1"]
    assert latex_in(workbench.locator("[data-panel=routh] .working")).endswith(r"=\frac{5}{7}")
    workbench.mouse.move(0, 0)
    expect(workbench.locator("td[data-source]")).to_have_count(0)


def test_a_table_is_one_tab_stop_and_arrows_move_within_it(workbench):
    visit(workbench, QUARTIC)
    workbench.locator("[data-panel=routh] td[tabindex='0']").focus()
    for key in ("ArrowRight", "ArrowDown", "ArrowDown", "ArrowLeft", "ArrowDown"):
        workbench.keyboard.press(key)
    expect(table_cell(workbench, 3, 1)).to_be_focused()
    assert sources(workbench) == ["3", "2", r"\frac{7}{3}", "1"]
    workbench.keyboard.press("Tab")
    expect(workbench.locator("[data-panel=routh] td:focus")).to_have_count(0)


def test_a_switch_turns_fractions_into_decimals(workbench):
    visit(workbench, QUARTIC)
    assert latex_in(table_cell(workbench, 2, 1)) == r"\frac{7}{3}"
    workbench.get_by_label("Decimals").first.check()
    assert latex_in(table_cell(workbench, 2, 1)).startswith("2.33")
    assert link_keys(workbench)["decimals"] == "1"


def test_a_huge_entry_is_rounded_and_gives_its_exact_value_on_demand(workbench):
    a, b = 3**50, 7**30
    visit(workbench, f"s^3 + {a}s^2 + {b}s + 1")
    entry = table_cell(workbench, 2, 1)
    assert len(latex_in(entry)) < 40
    entry.click()
    assert Fraction(workbench.get_by_label("Exact value").input_value()) == b - Fraction(1, a)


def test_a_long_table_shows_its_later_rows_on_demand(workbench):
    visit(workbench, "(s+1)^50", panels="routh")
    rows = workbench.locator("[data-panel=routh] table").first.locator("tbody tr")
    assert rows.count() < 51
    workbench.get_by_role("button", name="Show all 51 rows").click()
    expect(rows).to_have_count(51)


def test_the_sign_chart_can_be_read_without_seeing_it(workbench):
    visit(workbench, "s^3 + 3s^2 + 2s + K", panels="range")
    chart = workbench.locator(".sign-chart")
    for interval in ["from −∞ to 0", "from 0 to 6", "from 6 to ∞"]:
        expect(chart.get_by_role("columnheader", name=interval)).to_have_count(1)
    *_, pivot, constant, counts = chart.locator("tbody tr").all()
    signs = "td:not(.break)"
    expect(pivot.locator(signs)).to_have_text(["positive", "positive", "negative"])
    expect(constant.locator(signs)).to_have_text(["negative", "positive", "positive"])
    expect(counts.locator(signs)).to_have_text(["1", "0 ✓", "2"])


def test_a_secondary_panel_is_computed_when_opened_and_the_link_remembers_it(workbench):
    visit(workbench, QUARTIC)
    panel = workbench.locator("[data-panel=hurwitz]")
    expect(panel.locator(".blocks")).to_have_count(0)
    panel.locator("h2 button").press("Enter")
    wait_until_done(workbench)
    assert panel.locator(".katex").count() > 0
    assert latex_in(table_cell(workbench, 2, 1)) == r"\frac{7}{3}"
    workbench.locator("[data-panel=routh] h2 button").click()
    keys = link_keys(workbench)
    assert (keys["open"], keys["closed"]) == ("hurwitz", "routh")


def test_a_term_explains_itself(workbench):
    visit(workbench, "s^3 + 2s^2 + 4s + 8")
    workbench.get_by_role("button", name="auxiliary polynomial").first.focus()
    expect(workbench.get_by_role("tooltip")).to_contain_text("row of zeros")
    workbench.keyboard.press("Escape")
    expect(workbench.get_by_role("tooltip")).to_have_count(0)


def test_an_explanation_goes_with_the_problem_that_it_belongs_to(workbench):
    visit(workbench, "s^3 + 2s^2 + 4s + 8")
    workbench.get_by_role("button", name="auxiliary polynomial").first.hover()
    expect(workbench.get_by_role("tooltip")).to_have_count(1)
    visit(workbench, "s + 2")
    expect(workbench.get_by_role("tooltip").filter(has_text="row of zeros")).to_have_count(0)


def test_a_radical_in_the_verdict_keeps_its_sign(workbench):
    visit(workbench, "s^3 + 3s^2 + 2s + K")
    radical = workbench.locator("#verdict .katex svg").first
    assert radical.evaluate("(svg) => getComputedStyle(svg).fill") != "none"


def test_a_quartic_fits_the_first_screen(workbench):
    for text in (QUARTIC, "s^4 + 6s^3 + 11s^2 + 6s + K"):
        visit(workbench, text)
        workbench.evaluate("scrollTo(0, 0)")
        wait_for_plots(workbench)
        for part in ("#verdict", "[data-panel=routh] table", "[data-panel=poles] .canvas"):
            expect(workbench.locator(part).first).to_be_in_viewport(ratio=0.99)
