"""Opens a report in headless Chromium, and prints as JSON what a reader would see.

Usage: browse_report.py REPORT SCREENSHOT
"""

import json
import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright


def visible_frame(page):
    return page.locator(".four:visible figcaption").all_inner_texts()


def browse(page, report, screenshot):
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.goto(report.as_uri())
    page.screenshot(path=screenshot, full_page=True)
    frames = []
    if page.locator("#slider").count():
        for key in ("Home", "End"):
            page.locator("#slider").press(key)
            frames.append(visible_frame(page))
    return {
        "requests": [url for url in requests if not url.startswith("data:")],
        "errors": errors,
        "frames": frames,
        "brokenImages": page.evaluate(
            "[...document.images].filter(image => !image.naturalWidth).length"
        ),
        "drawnCurves": page.evaluate(
            "[...document.querySelectorAll('path')]"
            ".filter(path => path.getBBox().width > 100).length"
        ),
        "text": page.inner_text("body"),
    }


def main():
    chromium = os.environ.get("RPCA_CHROMIUM") or shutil.which("chromium")
    if not chromium:
        sys.exit("Put chromium on the PATH, or name it in RPCA_CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1200, "height": 800})
        print(json.dumps(browse(page, Path(sys.argv[1]).resolve(), sys.argv[2])))
        browser.close()


if __name__ == "__main__":
    main()
