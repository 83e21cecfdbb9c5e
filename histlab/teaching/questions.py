"""The "try this" questions that end each page. A test works out every number in the answers."""

QUESTIONS: dict[str, list[tuple[str, str]]] = {
    "Histograms": [
        (
            "Can two different pictures have the same histogram?",
            "Yes. The Shuffle view moves every pixel and leaves the histogram as it was: "
            "a histogram counts levels and forgets positions.",
        ),
        (
            "Which γ brightens a dark picture: 0.5 or 2?",
            r"0.5. With $L = 256$ it sends level 64 to 128, while $\gamma = 2$ sends it to 16.",
        ),
        (
            "The negative is not monotonically increasing. Can it still be undone?",
            "Yes: apply it twice. It falls strictly, so no two levels merge. What it breaks is "
            "the order of brightness.",
        ),
    ],
    "Equalization": [
        (
            "In the 64 × 64 example, which levels merge, and which are left empty?",
            "Levels 3 and 4 merge into 6, and levels 5, 6 and 7 into 7. "
            "Nothing lands on 0, 2 or 4.",
        ),
        (
            "What happens if you equalize the result a second time?",
            "With exact probabilities and the textbook's rule, nothing. The share of pixels at "
            "or below each new level scales and rounds to that same level again.",
        ),
        (
            "What does the 64 × 64 example give if your course truncates?",
            "1, 3, 4, 5, 6, 6, 6, 7, where rounding gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
    "Matching": [
        (
            "In the textbook's example, why does nothing land on levels 0, 1 and 2?",
            "$G$ is 0 there, and the smallest $s$ is 1, which $G$ first reaches at $z = 3$.",
        ),
        (
            "The target asks for 0.30 at level 5. Why does it get only 0.21?",
            "Only $r = 2$ lands there, with its 850 pixels. Its neighbours hold 1023 and 656, "
            "and a level cannot be split to make up the rest.",
        ),
        (
            "Is matching to a uniform target the same as equalizing?",
            "Nearly. $G(0)$ is $(L-1)/L$ and not 0, so dark levels can end one lower. The 64 × 64 "
            "example gives 0, 2, 5, 6, 6, 7, 7, 7, against 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
    "Continuous": [
        (
            "With L = 10 and the rising ramp as the input, where does r = 3 go?",
            "To $s = r^2/(L-1) = 9/9 = 1$.",
        ),
        (
            "What is T when the input is already uniform?",
            "$T(r) = r$. Type `1` as the density to see it.",
        ),
        (
            "Why is the continuous result flat, when the discrete one is not?",
            "A density can be stretched thinner, but a level's pixels must move together. "
            "The Sampled view shows the gap closing as $L$ grows.",
        ),
    ],
    "Local": [
        (
            "What does local equalization do to a perfectly flat area?",
            "It turns it white. Every pixel in the window is at or below the centre, so $s = L-1$.",
        ),
        (
            "How many different values can a full 3 × 3 window give?",
            "At most nine, since from 1 to 9 of its pixels are at or below the centre. "
            "With $L = 256$ the darkest is 28.",
        ),
        (
            "In the 4 × 4 example, what does the 0 in the bottom left corner become?",
            "2 if the window shrinks: 1 of its 4 pixels is at or below 0. With zeros past the "
            "border it is 6 of 9, which gives 5.",
        ),
    ],
    "Statistics": [
        (
            "Why is the lower limit k₁ not simply 0?",
            r"A flat dark area has local $\sigma = 0$ and nothing to show. With $k_1 = 0$ it "
            "would be brightened too.",
        ),
        (
            "What is the first moment about the mean, for any picture?",
            "0. The pixels above the mean balance those below it.",
        ),
        (
            "My calculator gives the 4 × 4 example a variance of 9.33. Why is it 8.75 here?",
            "The squares add up to 140. A picture is the whole population, so divide by "
            "$MN = 16$; the calculator divided by 15.",
        ),
    ],
    "Color": [
        (
            "Why does equalizing R, G and B separately shift the hues?",
            "Each channel gets its own $T$, so the proportions between a pixel's R, G and B "
            "change, and hue depends on those.",
        ),
        (
            "Equalizing V sends V = 100 to 200. What does the colour (100, 50, 20) become?",
            "(200, 100, 40). Every channel is scaled by 200/100, which keeps H and S.",
        ),
        (
            "Why is the hue shift for HSV small, but not exactly 0?",
            "Each scaled channel is rounded to a whole level, which turns the hue a little.",
        ),
    ],
    "Practice": [
        (
            "A classmate equalizes the textbook's 3-bit picture and gets 2, 4, 5, 6, 7, 8, 8, 8. "
            "How can you tell at a glance that it is wrong?",
            "A 3-bit picture has no level 8. The CDF ends at 1, so the last $s_k$ is whatever it "
            "was multiplied by: here $L = 8$, in place of $L - 1 = 7$.",
        ),
        (
            "Another gets 1, 2, 1, 1, 1, 0, 0, 0. What gives that one away?",
            "It goes down. A running sum never falls, so neither can $s_k$. These are the "
            "probabilities times 7, rounded without being summed.",
        ),
        (
            "A third gets 1, 3, 4, 5, 6, 6, 6, 7. Is that wrong too?",
            "Not if their course truncates. Rounding $7 c_k$ down gives exactly this, and "
            "rounding it to the nearest level gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
}
