"""The parts that every view is built on."""

from playwright.sync_api import expect

from specbridge import workflows
from tests.host.workbench.acts import HOSTILE, choose_cuvette, choose_mode, press, setting


def test_every_view_opens(serve, page):
    page.goto(serve().address)
    for name in ("Measure", "Look", "Answer", "Logbook", "Connect"):
        page.get_by_role("navigation").get_by_role("link", name=name).click()
        expect(page.locator(f".view.{name.lower()} .card:visible").first).to_be_visible()
    expect(page.get_by_label("Status")).to_contain_text("Not connected")


def test_a_plot_keeps_names_as_text(serve, page):
    page.goto(serve().address)
    page.evaluate(
        """async (name) => {
            const plot = new (await import("./lib/plot.js")).Plot("test");
            document.body.prepend(plot.node);
            const curves = [1, 2].map((top) => ({ name, x: [1, 2, 3], y: [0, top, 0] }));
            await plot.draw(curves, { xLabel: name });
            Plotly.Fx.hover(plot.node, [{ curveNumber: 0, pointNumber: 1 }]);
        }""",
        HOSTILE,
    )
    expect(page.locator(".xtitle")).to_have_text(HOSTILE)
    expect(page.locator(".hovertext")).to_contain_text("1.0000")
    expect(page.locator(".plot a[*|href], .plot img")).to_have_count(0)


def test_a_long_course_keeps_its_spike_and_its_gap(serve, page):
    page.goto(serve().address)
    whole, zoomed = page.evaluate(
        """async () => {
            const plot = new (await import("./lib/plot.js")).Plot("test");
            document.body.prepend(plot.node);
            const x = Array.from({ length: 100_000 }, (_, i) => i);
            const y = x.map((i) => (i === 25_000 ? 1 : i > 70_000 && i < 80_000 ? null : 0));
            const layout = { xaxis: { range: [0, 100_000] }, yaxis: { range: [-1, 1] } };
            await plot.draw([{ name: "course", x, y }], { layout });
            const canvas = plot.node.querySelector("canvas");
            const isInked = ([across, down]) => {
                const [left, top] = [across * canvas.width - 2, down * canvas.height - 2];
                return canvas.getContext("2d").getImageData(left, top, 5, 5).data.some(Boolean);
            };
            const places = [[0.25, 0.1], [0.5, 0.1], [0.6, 0.5], [0.75, 0.5]];
            const whole = places.map(isInked);
            await Plotly.relayout(plot.node, { "xaxis.range": [0, 50_000] });
            return [whole, places.map(isInked)];
        }"""
    )
    assert (whole, zoomed) == ([True, False, True, False], [False, True, True, True])


def test_whatever_a_workflow_publishes_is_shown_and_saved(serve, page):
    served = serve()
    table = "sample,concentration,absorbance\na,1,0.1\nb,2,0.2\nc,3,0.301\nd,4,0.4\n<b>x,,0.25\n"
    key = served.post("upload?name=../../readings.csv", table)["value"]
    path, outputs = served.workbench.uploads.path(key), served.workbench.results.outputs("test")
    assert path.name == "readings.csv"
    workflows.quantify_table_file(path, workflows.TableOptions(), outputs=outputs)
    page.goto(served.address)
    expect(page.get_by_label("Status")).to_contain_text("Not connected")
    page.evaluate(
        """async () => {
            const panel = (await import("./lib/result.js")).resultPanel();
            document.body.append(panel);
            await panel.show((await import("./lib/state.js")).state.results[0]);
        }"""
    )
    expect(page.get_by_role("row").filter(has_text="<b>x").first).to_contain_text("2.49")
    expect(page.locator("figure img")).to_be_visible()
    for label, content in {"Report": "<h2>Conclusion", "CSV": "<b>x"}.items():
        with page.expect_download() as saved:
            page.get_by_role("button", name=label, exact=True).click()
        assert content in saved.value.path().read_text(encoding="utf-8")


def test_a_message_ends_with_the_next_step_and_hides_nothing(serve, page):
    page.set_viewport_size({"width": 1366, "height": 500})
    page.goto(serve("sim://ultrospec2000").address)
    messages = page.locator("#toasts .notice")
    for mistake in ("abc", "xyz"):
        choose_mode(page, "Readings", Wavelengths=mistake)
        press(page, "Measure")
        expect(messages.last).to_contain_text(mistake)
    assert messages.count() == 1
    expect(messages).to_be_in_viewport(ratio=1)
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    view = page.locator(".view.measure").bounding_box()
    assert view["y"] + view["height"] <= messages.bounding_box()["y"]
    page.get_by_role("link", name="Logbook").click()
    assert messages.count() == 0


def test_a_result_can_be_read_on_a_phone(serve, page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(serve("sim://ultrospec2000").address)
    choose_mode(page, "Stored method")
    setting(page, "Method").select_option("dsdna")
    choose_cuvette(page, "DNA")
    press(page, "Blank", "Measure")
    plot = page.locator(".result figure img")
    expect(plot).to_be_visible()
    assert plot.bounding_box()["width"] >= 480
    cells = page.locator(".result td:visible").all()
    assert len(cells) == 6
    assert all((box := cell.bounding_box())["x"] + box["width"] <= 390 for cell in cells)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
