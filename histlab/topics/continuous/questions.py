"""Questions for the Continuous page."""

BY_VIEW = {
    "equalize": [
        (
            "With L = 10 and the rising ramp as the input, where does r = 3 go?",
            "To $s = r^2/(L-1) = 9/9 = 1$.",
        ),
        (
            "Move the strip along that ramp. Where does T make it wider?",
            "Above $r = 4.5$, where the slope of $T$ is more than 1. The area stays the same, so "
            "the strip also gets lower.",
        ),
        (
            "What is T when the input is already uniform?",
            "$T(r) = r$. Type `1` as the density to see it.",
        ),
    ],
    "match": [
        (
            "With L = 10, match the rising ramp to the rising square. Where does r = 3 go?",
            r"$s = T(3) = 1$. Then $G(z) = z^3/81 = 1$ gives $z \approx 4.33$.",
        ),
        (
            "What happens if the target is the same as the input?",
            "Nothing changes. $G = T$, so $z = G^{-1}(T(r)) = r$.",
        ),
        (
            "On the range 0 to 1, match the falling ramp to the rising one. Where does r = 0.2 go?",
            r"To $z = \sqrt{2r - r^2} = 0.6$.",
        ),
    ],
    "sampled": [
        (
            "Why is the continuous result flat, when the discrete one is not?",
            "A density can be spread over any width, but all the pixels of a level move together.",
        ),
        (
            "Equalize the rising ramp with 8 levels, and then with 256. What improves?",
            "The output's CDF gets closer to a straight line. The largest difference falls from "
            "12.50% to 0.56%.",
        ),
    ],
}
