"""The playground and the package in Chromium."""

import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from fst_tagger import info, load
from fst_tagger.compiler.build import build_image
from tests.random_splitters import german
from tests.support import CHAPMAN_FST, ROOT, grammar_of
from web.build import MODEL

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("web")]

MARKUP = "<img src=x onerror=alert(1)> </script> &amp; Zoë 😀 books a flight."
DROP = """bytes => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "<b>mine.fst"));
    const options = { dataTransfer, bubbles: true, cancelable: true };
    return document.querySelector("h1").dispatchEvent(new DragEvent("drop", options));
}"""


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, built):
    """The playground, opened from disk. It must ask for nothing else, and report no fault."""
    page, requests, faults = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.goto(built[1].as_uri())
    expect(page.locator("#model")).to_have_text("en-small")
    yield page
    page.close()
    assert (requests, faults) == ([built[1].as_uri()], [])


def shown(page):
    words, tags = (page.locator(f"#tagged .{x}").all_text_contents() for x in ("word", "tag"))
    return list(zip(words, tags, strict=True))


def pairs(model, text):
    return [(token.text, token.tag) for each in load(model).tag_text(text) for token in each]


def test_tags_and_meanings_follow_the_typing(page):
    page.fill("#text", "")
    assert shown(page) == []
    page.keyboard.type("The cat sat")
    assert shown(page) == pairs(MODEL, "The cat sat")
    tagger = load(MODEL)
    meanings = [tagger.tagset[tag] for tag in sorted({tag for _, tag in shown(page)})]
    assert page.locator("#legend dd").all_text_contents() == meanings
    assert page.text_content("#credit") == info(tagger)["credit"] != ""
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    assert page.text_content("#detail") == "“The” is DT: determiner"
    page.locator(".token").nth(1).click()
    assert page.text_content("#detail").startswith("“cat” is ")


def test_markup_in_text_and_in_a_dropped_model_stays_text(page):
    page.fill("#text", MARKUP)
    assert shown(page) == pairs(MODEL, MARKUP)
    grammar = grammar_of("", "a __proto__", '* -> "<i>x</i>"', 'credit = "<img src=x>"')
    assert page.evaluate(DROP, list(build_image(grammar))) is False  # the browser did not open it
    expect(page.locator("#model")).to_have_text("<b>mine.fst")
    assert {tag for _, tag in shown(page)} == {"__proto__", "<i>x</i>"}
    assert page.text_content("#credit") == "<img src=x>"
    assert page.locator("img, i, b").count() == 0


def test_a_token_of_several_words_shows_them_all(page):
    page.fill("#text", "im Haus")
    page.evaluate(DROP, list(build_image(german())))
    expect(page.locator("#model")).to_have_text("<b>mine.fst")
    assert shown(page) == [("im", "ADP+DET"), ("Haus", "NOUN")]
    assert page.locator("#tagged .lemma").all_text_contents() == ["in+der", "Haus"]
    assert "postposition + determiner" in page.text_content("#legend")


def test_a_chosen_model_outlasts_a_bad_file(page):
    page.fill("#text", text := "Chapman killed John.")
    with page.expect_file_chooser() as chooser:
        page.press("#choose", "Enter")
    chooser.value.set_files(CHAPMAN_FST)
    expect(page.locator("#model")).to_have_text("chapman.fst")
    page.set_input_files("#file", __file__)
    expect(page.locator("#error")).to_contain_text("test_browser.py: this is not a fst-tagger")
    assert shown(page) == pairs(CHAPMAN_FST, text)
    page.click("button[value=en-small]")
    expect(page.locator("#model")).to_have_text("en-small")
    assert (shown(page), page.text_content("#error")) == (pairs(MODEL, text), "")


def test_en_adds_lemmas_and_phrases_and_each_is_timed(page):
    time = r"[0-9.,]+\s[µm]s"
    page.fill("#text", text := f"The old mice ate two apples. {MARKUP}")
    assert re.match(rf"Tagging took {time}[^;]*$", page.text_content("#time"))
    assert page.is_hidden("#phrases-part") and page.locator(".lemma").count() == 0
    page.click("button[value=en]")
    expect(page.locator("#model")).to_have_text("en")
    assert page.locator("[aria-pressed=true]").get_attribute("value") == "en"
    tagger = load("en")
    assert shown(page) == pairs("en", text)
    lemmas = [word.lemma for each in tagger.annotate(text) for word in each]
    assert page.locator("#tagged .lemma").all_text_contents() == lemmas
    phrases = [f"{x.text} → {x.head.lemma}" for x in tagger.noun_phrases(text)]
    assert page.locator("#phrases li").all_inner_texts() == phrases != []
    assert len(re.findall(time, page.text_content("#time"))) == 3
    assert page.locator("img").count() == 0
    page.fill("#text", "A dog barked. " * 300)
    assert page.text_content("#phrase-count").startswith("the first 250 of 300 phrases")
    page.fill("#text", "")
    assert (page.text_content("#time"), page.text_content("#phrases")) == ("", "")
    page.click("button[value=en-small]")
    expect(page.locator("#phrases-part")).to_be_hidden()


def test_it_installs_as_the_manual_does(page):
    commands = "\n".join(page.locator("#install pre").all_text_contents()).splitlines()
    manual = (ROOT / "README.md").read_text() + (ROOT / "docs/using/web.md").read_text()
    installing = [line for line in commands if "install" in line]
    assert len(installing) == 2 and all(f"\n{line}" in manual for line in installing)


def test_long_text_comes_in_parts_and_fits_a_phone(page):
    page.set_viewport_size({"width": 320, "height": 600})
    page.fill("#text", "x" * 300 + " word" * 1200)
    assert page.text_content("#count") == "the first 1,000 of 1,201 tokens in 1 sentence"
    page.click("#more")
    assert page.locator(".token").count() == 1201
    for box in (page.locator("html"), page.locator("#tagged")):
        assert box.evaluate("box => box.scrollWidth - box.clientWidth") == 0


def test_the_package_loads_in_a_page_without_a_bundler(browser, project):
    handler = partial(SimpleHTTPRequestHandler, directory=project)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page()
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        tag = """async text => {
            const tagger = await (await import("/node_modules/fst-tagger/index.js")).load();
            return tagger.tagText(text).flat().map(x => [text.slice(x.start, x.end), x.tag]);
        }"""
        assert list(map(tuple, page.evaluate(tag, MARKUP))) == pairs(MODEL, MARKUP)
        page.route("**/*.fst", lambda route: route.fulfill(status=404))
        with pytest.raises(playwright.Error, match="en-small.fst: status 404; put the package's"):
            page.evaluate(tag, "")
        server.shutdown()
