"""Questions for the Histograms page."""

BY_VIEW = {
    "histogram": [
        (
            "In the 4 × 4 example, what fraction of the pixels is at level 1 or darker?",
            "Level 0 has 6 pixels and level 1 has 4, so the CDF is $c_1 = 10/16 = 0.625$.",
        ),
        (
            "Why is that example's CDF flat at levels 3, 4 and 5?",
            "No pixel has those levels, so they add nothing to the sum.",
        ),
        (
            "Set Bins to 2 for that example. What is lost?",
            "The bins hold 11 and 5 pixels. They do not show which levels those pixels have.",
        ),
    ],
    "shuffle": [
        (
            "Can two different pictures have the same histogram?",
            "Yes, as here. A histogram counts the pixels at each level, and ignores positions.",
        ),
        (
            "Drag across a chart to select some levels. Which picture has more pixels there?",
            "Neither. Both have the same number of them, in different places.",
        ),
        (
            "Does shuffling change the mean or the variance?",
            "No. Both can be calculated from the histogram alone.",
        ),
    ],
    "looks": [
        (
            "Which version has more contrast: the dark one or the light one?",
            "Neither: their histograms are equally wide. For the 8-bit photograph, one covers "
            "levels 0 to 89, and the other 166 to 255.",
        ),
        (
            "Why does the high-contrast version have the shortest bars?",
            "The same pixels are spread over more levels. For the 8-bit photograph it uses 256 "
            "levels, and the low-contrast version only 72.",
        ),
    ],
    "point": [
        (
            "Where does this transform increase the contrast?",
            "Where $T$ is steep, because nearby levels move apart. For example, with $L = 256$ the "
            r"power law maps levels 0–64 to 0–128 if $\gamma = 0.5$, but to 0–16 if $\gamma = 2$.",
        ),
        (
            "Can you get the input back from this result?",
            "Only if no levels merge: compare “levels used” before and after. The negative merges "
            "none, although it is decreasing. A threshold leaves at most two levels.",
        ),
        (
            "Can two pixels of the same level get different new levels?",
            "No. In a point transform, $s = T(r)$ depends only on the level, not on the position.",
        ),
    ],
    "stretch": [
        (
            "Does stretching give the low-contrast photograph more levels?",
            "No. It uses 86 levels before and after. They are now 3 apart, so the histogram has "
            "gaps.",
        ),
        (
            "Clip 5% at each end of that photograph. What is gained, and what is lost?",
            "The ends move from 85 and 170 to 89 and 156, so the line is steeper. Levels outside "
            "them become black or white, and lose their detail.",
        ),
        (
            "Without clipping, why does the 4 × 4 example not change?",
            "It already has pixels at 0 and at 7, so $T(r) = r$.",
        ),
    ],
    "otsu": [
        (
            "In the example with 6 levels, trace level 1. Why is it not the threshold?",
            "Its between-class variance is 2.5635. At $k = 2$ it is larger: 2.6287.",
        ),
        (
            "Why is the between-class variance 0 in the last row?",
            "Every pixel is then in the dark class, so $1 - P(k) = 0$.",
        ),
        (
            "In the 4 × 4 example, why do k = 2, 3, 4 and 5 give the same variance?",
            "Levels 3, 4 and 5 have no pixels, so the two classes stay the same. The first $k$ is "
            "taken.",
        ),
    ],
}
