"""The colours of figures and tables. A limit state keeps its own everywhere."""

# The colour-blind-safe palette of Okabe and Ito, less its yellow, with two of Paul Tol's.
PALETTE = ("#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#882255", "#999933")
COLLAPSE_COLOUR = "#D55E00"
GREY = "#8C8C8C"
INK = "ink"  # the text colour: black on paper and in the light theme, white in the dark one


def palette_colour(index: int | None) -> str:
    return COLLAPSE_COLOUR if index is None else PALETTE[index % len(PALETTE)]
