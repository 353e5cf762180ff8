"""Makes the README's pictures from the running dashboard: python -m docs.make_images"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser import driver

FOLDER = Path(__file__).with_name("images")
_LAB = (262, 150, 1268, 720)  # The controls and the three methods.
_STEPS, _STEP_MS, _RUSH_FRAMES, _RUSH_MS, _END_MS = 6, 1500, 9, 450, 3000


def _screen(visitor: driver.Visitor) -> Image.Image:
    return Image.open(io.BytesIO(visitor.page.screenshot())).convert("RGB")


def _still(visitor: driver.Visitor, name: str) -> None:
    visitor.settle().page.mouse.move(0, 0)
    visitor.page.wait_for_timeout(500)
    _screen(visitor).quantize(256, dither=Image.Dither.NONE).save(FOLDER / name, optimize=True)


def _animation(visitor: driver.Visitor, name: str) -> None:
    """One sample step by step, then many at speed."""
    frames, page = [_screen(visitor)], visitor.page
    for _ in range(_STEPS):
        visitor.press("Step").page.wait_for_timeout(700)
        frames.append(_screen(visitor))
    page.get_by_role("button", name="Play").click()
    for speed in (2, 3, 4):
        page.get_by_label("Speed").fill(str(speed))
        for _ in range(_RUSH_FRAMES // 3):
            page.wait_for_timeout(400)
            frames.append(_screen(visitor))
    frames = [frame.crop(_LAB) for frame in frames]
    # With one palette for all, each frame stores only what has changed.
    both = Image.new("RGB", (frames[0].width, 2 * frames[0].height))
    both.paste(frames[1])
    both.paste(frames[-1], (0, frames[0].height))
    palette = both.quantize(63, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    times = [_STEP_MS] * (_STEPS + 1) + [_RUSH_MS] * (_RUSH_FRAMES - 1) + [_END_MS]
    first.save(FOLDER / name, save_all=True, append_images=rest, duration=times, loop=0)


def main() -> None:
    with sync_playwright() as playwright, driver.serving() as (address, _):
        page = driver.launch_chromium(playwright).new_page(viewport={"width": 1280, "height": 720})
        visitor = driver.Visitor(page, address).arrive("what_if").press("Pin as baseline")
        visitor.type_into("Typed reliability of component 1", "0.6")
        _still(visitor, "what_if.png")
        visitor.press("Undo").go_to("Variance lab").pick("Watch")
        _animation(visitor, "watch.gif")
        visitor.press("Pause").pick("Race").open_sample("Dodecahedron").press("Start").sees(
            "Finished"
        )
        _still(visitor, "variance_lab.png")


if __name__ == "__main__":
    main()
