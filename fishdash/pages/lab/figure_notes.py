"""What each of the paper's figures shows, and why ours differs from it."""

_OWN_START = "The paper does not print its starting numbers, so the early years are ours. "
_SHIFTED = (
    "The printed populations come from other survivals than the main text's: the second is "
    "dropped and the last repeated, as the ratios between classes show. We use those. "
)

FIGURE_NOTES = {
    "1": ("in case 1, every class dies out.", _OWN_START + "They do not affect the radius."),
    "2": (
        "in case 2, the two smallest classes increase without bound.",
        _OWN_START + "The limit of class 2 depends on the weights of the fish, which we "
        "reconstructed; that leaves a gap in its fifth digit.",
    ),
    "3": (
        "in case 3, every class settles.",
        _OWN_START + "The survivals are missing from our copy of the paper. Four of 0.7 and five "
        "of 0.4 give both of its radii.",
    ),
    "4": (
        "as more fish die, the lake holds less, and more of it is in large fish.",
        "The paper numbers the classes from 1, and draws the curve over the colours. It can only "
        "place the collapse between two of its nine values, while we solve for it. Only the "
        "shape of the curve compares, since its scale rests on weights that we assumed.",
    ),
    "5": (
        "in case 1, all 15 of the paper's starts die out.",
        _SHIFTED + "The paper says that it stops at a change below 2⁻¹⁰²¹, but its numbers match "
        "stopping below 10⁻¹², so we stop there. It prints three digits, which explains the gaps. "
        "Figure 6 repeats this one.",
    ),
    "7": (
        "in case 3, all 15 of the paper's starts reach the same limit.",
        _SHIFTED + "The paper iterates, while we solve for the limit. The gaps are what is left "
        "from reconstructing the fish's fecundities and weights.",
    ),
}
