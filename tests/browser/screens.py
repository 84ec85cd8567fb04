"""The screens that people use, and the moves that several tests make on them."""

from tests.harness.seed import PASSWORD

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
DESK = {"viewport": {"width": 1920, "height": 1080}}


def press(page, name):
    page.get_by_role("button", name=name).click()
    page.wait_for_load_state()  # a test types sooner than the next page's scripts arrive


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def sign_in(page, name, password=PASSWORD):
    page.locator("[name=username]").fill(name)
    page.locator("[name=password]").fill(password)
    press(page, "Sign in")


def count(page, label):
    return page.get_by_role("spinbutton", name=label, exact=True)


def fill_counts(page, *, qualified, drivers, officers, emts):
    for label, number in {"Qualified": qualified, "Drivers": drivers, "Officers": officers, "EMTs": emts}.items():
        count(page, label).focus()  # first, as a person would: leaving a count can change the next
        count(page, label).fill(str(number))


def status_of(page, designator):
    """The letters on that unit's chip."""
    return page.locator(f'a.unit[href="/units/{designator}/"] span')


def overflow(page):
    """How many pixels the page scrolls: sideways, and down."""
    return page.locator("html").evaluate("e => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight]")
