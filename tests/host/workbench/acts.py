"""What a user does in the page, and what they see there."""

import base64
import re

import numpy as np
from playwright.sync_api import expect

from specbridge import Spectrum

HOSTILE = "<img src=x onerror=alert(1)>&amp;"
NM = np.arange(220.0, 401.0)


def band(name, centre, height=1.0):
    y = height * np.exp(-0.5 * ((NM - centre) / 12) ** 2)
    return Spectrum(NM, y, name, y_unit="absorbance")


def table_of(*spectra):
    lines = [[spectra[0].x_unit, *(each.name for each in spectra)]]
    lines += np.column_stack([spectra[0].x, *(each.y for each in spectra)]).tolist()
    return "\n".join(",".join(map(str, line)) for line in lines).encode()


def visit(page, served, view):
    page.goto(f"{served.address}#{view}")


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def press(within, *names):
    """Each button is waited for, so Measure follows only when the blank is done."""
    for name in names:
        button(within, name).click()


def setting(page, label):
    """The control whose label begins so."""
    fields = page.locator(".field:visible").filter(has_text=re.compile(f"^{re.escape(label)}"))
    return fields.locator("input, select, textarea")


def type_in(box, keys):
    """A click and then keys, which go wherever the focus is. `fill` would find the box anew."""
    box.click()
    box.page.keyboard.press("End")
    for key in keys:
        box.page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key))


def choose_mode(page, name, **settings):
    page.get_by_role("radio", name=name, exact=True).check()
    for label, value in settings.items():
        setting(page, label).first.fill(str(value))


def choose_cuvette(page, name):
    with page.expect_response("**/connect/cuvette"):
        setting(page, "Practice cuvette").select_option(name)


def large_numbers(page, sample):
    """By their labels, once that sample has been measured."""
    readout = page.get_by_label("Readout")
    expect(readout.locator("strong")).to_have_text(sample)
    expect(readout).to_have_attribute("aria-live", "polite")
    shown = readout.locator(".number").evaluate_all(
        "(all) => all.map(({ children: [name, big] }) => [name.textContent, big.firstChild.data])"
    )
    return {label: float(value) for label, value in shown}


def plotted(page):
    """The curves of the plot in view, once it has any."""
    expect(page.locator(".plot:visible .scatterlayer .trace").first).to_be_attached()
    return page.locator(".plot:visible").evaluate("(plot) => plot.data")


def choose_file(page, picker, name, content):
    group = page.get_by_role("group", name=picker, exact=True)
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    group.locator("input[type=file]").set_input_files(file)
    expect(group.get_by_role("checkbox", name=name).first).to_be_checked()


def drop_on_page(page, files):
    expect(page.locator("#views [aria-current]")).to_be_visible()
    page.evaluate(
        """(files) => {
            const dataTransfer = new DataTransfer();
            for (const [name, coded] of Object.entries(files)) {
                const bytes = Uint8Array.from(atob(coded), (letter) => letter.charCodeAt(0));
                dataTransfer.items.add(new File([bytes], name));
            }
            const options = { dataTransfer, bubbles: true, cancelable: true };
            document.querySelector("header").dispatchEvent(new DragEvent("drop", options));
        }""",
        {name: base64.b64encode(content).decode() for name, content in files.items()},
    )


def paste(cell, text):
    cell.evaluate(
        """(cell, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
        }""",
        text,
    )


def saved(page, within, label, folder):
    with page.expect_download() as download:
        press(within, label)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def opened(served, name, content):
    """The picks of all the spectra in a file, for a test that needs no browser."""
    key = served.post(f"upload?name={name}", content)["value"]
    (result,) = served.post("files/open", uploads=[key])["value"]["ids"]
    return [f"{result}:{n}" for n in range(len(served.workbench.results[result].spectra))]
