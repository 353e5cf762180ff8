import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def formulas(visitor):
    expect(visitor.main.locator(".katex-error")).to_have_count(0)
    return visitor.main.locator(".katex-display annotation").all_text_contents()


def test_the_structure_function_is_typeset_and_can_be_copied(visitor):
    visitor.open_sample("2-out-of-3").go_to("Derivation").sees("h = 243/250 = 0.972")
    expansion = "X_{1}X_{2} + X_{1}X_{3} + X_{2}X_{3} - 2X_{1}X_{2}X_{3}"
    expect(visitor.main.locator(".katex-display")).to_have_count(3)
    assert formulas(visitor)[2].strip().endswith(expansion)
    visitor.main.get_by_role("button", name="LaTeX").last.click()
    expect(visitor.page.locator("pre code").last).to_contain_text(expansion)
    visitor.page.keyboard.press("Escape")
    visitor.open_sample("Dodecahedron").sees("of 780 minimal paths are shown")
    visitor.sees("the last form would give h =").sees("= 0.99712.")
    assert visitor.pick("Polynomial").table("Coefficients")[1][:2] == ["6", "162"]


def test_factoring_six_blocks_and_five_components(visitor):
    visitor.open_sample("Six blocks").go_to("Derivation").pick("Factoring").press("Pivot")
    visitor.sees("Solved with 1 pivot: h = 0.976941").sees("Given that 3 works").sees(
        "Irrelevant: 4."
    )
    assert len(formulas(visitor)) == 3
    visitor.press("Take back").choose("Pivot", "Pivot on 4").press("Pivot").sees("pivot here next")
    visitor.pick("One component").choose("Component", "Component 3").sees("7/32 = 0.21875")
    assert len(visitor.table("Critical path sets")) == 7
    assert [row[1] for row in visitor.pick("Signatures").table("Signature")][:3] == [
        "0",
        "2/15",
        "7/15",
    ]
    visitor.open_sample("Five components").pick("Factoring").sees("2 is in series with the rest.")


def test_bounds_a_new_common_cause_and_the_alpha_model(visitor):
    visitor.go_to("Bounds and dependence")
    values = [row[1] for row in visitor.table("Bounds")]
    assert values == ["0.997349", "0.99", "0.99", "0.97848", "0.978141", "0.81", "0.978141"]

    visitor.open_sample("2-out-of-3").pick("Common causes").press("Add a common cause")
    visitor.type_into("Its p (θ)", "0.75").sees("The true h is 0.729").sees("too high")
    expect(visitor.plot("The true h")).to_contain_text("crossing at 0.8571")
    expect(visitor.plot("Correlations")).to_contain_text("0.692")
    visitor.press("Remove").sees("The components are independent")

    before = visitor.pick("Alpha model").table("Alpha model")[0]
    for _ in range(10):
        visitor.main.get_by_role("slider").first.press("ArrowRight")
    expect(visitor.main.get_by_role("cell").first).to_have_text("1")
    after = visitor.table("Alpha model")[0]
    assert float(after[1]) < float(before[1])
    assert list(map(float, after[1:])) == pytest.approx([0.81**3, 0.81**2, 0.81, 0.9639, 0.993141])


def test_lifetimes_from_one_click_and_by_hand(visitor):
    visitor.go_to("Lifetimes").sees("No lifetime yet for any component.")
    visitor.press("Start from the reliabilities").sees("Mean time to failure: 7.75116")
    visitor.type_into("Rate", "1").press("Apply").sees("Mean time to failure: 0.816667")
    assert visitor.pick("Importance").table("Lifetime importance")[-1] == [
        "3",
        "0.0666667",
        "0.0639456",
    ]
    assert visitor.traces("Each measure is the area").keys() == {"Barlow–Proschan", "Natvig"}
    visitor.choose("Give a lifetime to", "Component 3").choose("Distribution", "Weibull")
    visitor.type_into("Shape", "-1").press("Apply").sees("shape must be a number above 0")
    visitor.type_into("Shape", "0.5").press("Apply").sees("Weibull, shape 0.5, scale 1")
