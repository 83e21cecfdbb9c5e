"""Questions for the Local page."""

BY_VIEW = {
    "equalize": [
        (
            "What does local equalization do to a perfectly flat area?",
            "It makes it white. Every pixel in the window is at or below the centre, so $s = L-1$.",
        ),
        (
            "How many different values can a full 3 × 3 window give?",
            "At most nine, since from 1 to 9 of its pixels are at or below the centre. "
            "With $L = 256$ the darkest is 28.",
        ),
        (
            "In the 4 × 4 example, what does the 0 in the bottom left corner become?",
            "2 if the window shrinks: 1 of its 4 pixels is at or below 0. With zero padding "
            "it is 6 of 9, which gives 5.",
        ),
    ],
    "specify": [
        (
            "In the 4 × 4 example, with the textbook's target, what does the bottom left 0 become?",
            "Its 3 × 3 window gives $s = 2$. The rounded $G$ is 2 at $z = 4$, so it becomes 4.",
        ),
        (
            "Does the whole result have the target's histogram?",
            "Not always, because each window is matched separately. In that example 5 of the 16 "
            "pixels get level 7, where the target asks for 15%.",
        ),
    ],
    "clahe": [
        (
            "Turn off Blend between tiles. Why can you see the edges of the tiles?",
            "Each tile has its own $T$, so one level gets different values on the two sides.",
        ),
        (
            "The 8-bit photograph has 8 × 8 tiles. At clip limit 2, where is a bin clipped?",
            r"A tile has $64 \cdot 64 = 4096$ pixels, so at $2 \cdot 4096/256 = 32$ pixels.",
        ),
        (
            "What does CLAHE do to that photograph with one tile and no clipping?",
            "Global equalization. The tile's histogram is that of the whole picture.",
        ),
    ],
}
