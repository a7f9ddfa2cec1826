from playwright.sync_api import expect

import fishdash


def test_a_report_from_python_draws_its_charts_with_no_network(browser, tmp_path):
    lake = fishdash.preset("length_limit")
    lake["management"]["name"] = "</script><b>"
    fishdash.analyse(lake).report(tmp_path / "report.html")
    with browser.new_context(offline=True) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.goto((tmp_path / "report.html").as_uri())
        pictures = page.locator("figure img").all()
        assert len(pictures) > 5
        for picture in pictures:
            expect(picture).to_have_js_property("naturalWidth", 560)
    assert faults == []
