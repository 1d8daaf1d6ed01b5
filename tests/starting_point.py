"""The same start for every test of the page, whatever the test before it did.

Starting Python takes seconds, so a used page is reset, and kept only if it then equals a new one.
"""

from playwright.sync_api import Error

from browsing import fragment, wait_until_done
from workbench import visit, wait_for_plots

VIEWPORT = {"width": 1280, "height": 800}
_TEXT = "s+1"
_CLOSED = "routh,poles,step"  # Drawing them again would take most of each reset.
_RESET = """() => {
    for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
    for (const menu of document.querySelectorAll(":popover-open")) menu.hidePopover();
    for (const details of document.querySelectorAll("details[open]")) details.open = false;
    document.activeElement?.blur();
    getSelection().removeAllRanges();
    document.querySelector("#notice").replaceChildren();
    localStorage.clear();
    sessionStorage.clear();
    scrollTo(0, 0);
}"""
_STATE = """() => ({
    link: location.href,
    root: { ...document.documentElement.dataset },
    typed: document.querySelector("#problem").value,
    shown: document.body.innerText,
    toggles: [...document.querySelectorAll("[aria-expanded], [aria-pressed], [type=checkbox]")]
        .filter((control) => control.checkVisibility())
        .map((control) => [control.ariaExpanded, control.ariaPressed, control.checked]),
})"""


class StartingPoint:
    def __init__(self, context, site_url):
        self._context, self._url = context, site_url + fragment(_TEXT, closed=_CLOSED)
        self._page = self._new_state = None

    def page(self):
        if self._page is None or not self._is_like_new():
            if self._page:
                self._page.close()
            self._page = self._context.new_page()
            self._page.goto(self._url)
            wait_until_done(self._page)
            self._page.evaluate(_RESET)
            self._new_state = self._state()
        return self._page

    def _is_like_new(self):
        page = self._page
        try:
            # The small answer comes first, since each later step lays the whole page out again.
            visit(page, _TEXT, closed=_CLOSED)
            page.set_viewport_size(VIEWPORT)
            page.emulate_media(media="null", color_scheme="null")
            page.mouse.move(0, 0)
            page.evaluate(_RESET)
            return self._state() == self._new_state
        except Error:
            return False

    def _state(self):
        wait_for_plots(self._page)
        return self._page.evaluate(_STATE)
