from tests.browser.steps import fill, press


def answer_checklist(page, benchmark_ft=100):
    """Say yes to everything, name a benchmark within 1,000 ft of the site, and go on to the check."""
    for question in page.locator(".question").all():
        question.locator("select").first.select_option("yes")
        if (note := question.get_by_label("Where the evidence is")).count():
            note.fill("On the plans")
    answers = {"Benchmark": "Brass cap 7", "Benchmark elevation (ft)": benchmark_ft}
    fill(page, answers | {"Who certifies the study": "engineer"})
    press(page, "Save and continue")
