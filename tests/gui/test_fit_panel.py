from tests.frames import DATA


def test_the_secant_is_automatic_until_typed_and_again_once_cleared(user):
    user.click("Open a pushover file…", DATA / "faults" / "cracking_column.csv")
    user.step("Dynamic properties")
    user.type("Mass of storey 1", "150")
    user.type("Height of storey 1", "4")
    user.step("Multilinear fit")
    assert user.find("Elastic secant").placeholderText() == "60"
    user.type("Elastic secant", "10")
    assert user.tab.computation.value.fit.secant == 0.1
    user.type("Elastic secant", "")
    assert user.project.fit.secant is None
    assert user.tab.computation.value.fit.secant == 0.6
