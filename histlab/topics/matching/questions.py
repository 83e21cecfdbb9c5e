"""Questions for the Matching page."""

BY_VIEW = {
    "steps": [
        (
            "In the textbook's example, why does no pixel get level 0, 1 or 2?",
            "$G$ is 0 there, and the smallest $s$ is 1, which $G$ first reaches at $z = 3$.",
        ),
        (
            "The target asks for 0.30 at level 5. Why does it get only 0.21?",
            "Only $r = 2$ is mapped there, with its 850 pixels. Its neighbours hold 1023 and 656, "
            "and a level cannot be split.",
        ),
        (
            "Is matching to a uniform target the same as equalizing?",
            "Nearly. $G(0)$ is $(L-1)/L$ and not 0, so dark levels can end one lower. The 64 × 64 "
            "example gives 0, 2, 5, 6, 6, 7, 7, 7, while equalizing gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
    "moon": [
        (
            "Why does equalization make the black sky grey?",
            r"60% of the pixels are at level 0, so $T(0) \approx 255 \cdot 0.604 \approx 154$.",
        ),
        (
            "Give the dark peak no pixels, by moving the second slider to 0. What happens?",
            "The target is then uniform, so matching is almost the same as equalizing. Level 0 is "
            "mapped to 154 again.",
        ),
        (
            "Make the dark peak narrower. Does the sky get darker or lighter?",
            "Darker. $G$ rises sooner, so it reaches $T(0)$ at a lower $z$.",
        ),
    ],
}
