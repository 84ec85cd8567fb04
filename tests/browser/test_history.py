from playwright.sync_api import expect

from tests.browser.screens import follow, press


def test_a_cad_export_is_corrected_imported_in_the_background_and_reported(visit, running, tmp_path):
    (file := tmp_path / "cad.csv").write_text(
        "Wagon,Toned,Rolling\nM7,4/13/20 10:00:00,4/13/20 10:01:15\nM8,4/13/20 11:00,NA\n"
    )
    page = visit(running, "/tables/responses/import/", "psc_supervisor")
    page.get_by_label("CSV file or Excel workbook").set_input_files(file)
    press(page, "Preview")
    expect(page.get_by_label("En route")).to_have_value("Rolling")
    page.get_by_label("Unit").select_option("Wagon")
    press(page, "Import it")
    expect(page.get_by_role("progressbar")).to_be_visible()
    follow(page, "Response times, 13 Apr 2020")
    expect(page.locator(".answer")).to_contain_text("nine in ten took 1:15 or less, of 1 measured")
    expect(page.locator(".answer")).to_contain_text("no time en route (1)")
