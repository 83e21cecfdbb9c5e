"""Questions for the Statistics page."""

BY_VIEW = {
    "enhance": [
        (
            "Why is the lower limit k₁ not simply 0?",
            r"A flat dark area has local $\sigma = 0$ and nothing to show. With $k_1 = 0$ it "
            "would be brightened too.",
        ),
        (
            "In the filament example, why does the bright filament not change?",
            r"Its local mean is above the limit $k_0 m_G \approx 0.4 \cdot 85.39 \approx 34$.",
        ),
        (
            "With E = 4 and L = 256, which levels become white if they are enhanced?",
            r"64 and above, because $4 \cdot 64 = 256$ is more than 255. Their detail is lost.",
        ),
    ],
    "moments": [
        (
            "What is the first moment about the mean, for any picture?",
            "0. The differences above the mean cancel those below it.",
        ),
        (
            "My calculator gives the 4 × 4 example a variance of 9.33. Why is it 8.75 here?",
            "The squares add up to 140. A picture is the whole population, so divide by "
            "$MN = 16$; the calculator divided by 15.",
        ),
        (
            "Why is that example's moment of order 3 positive?",
            "Most pixels are a little below the mean, 2.5, and a few are far above it. Cubing "
            "gives those few more weight, so the moment is 18.75.",
        ),
    ],
    "maps": [
        (
            "What do the two maps show when the window size is 1?",
            r"The window holds only the pixel, so the mean is the input and $\sigma$ is 0.",
        ),
        (
            "In the 4 × 4 example, what is the 3 × 3 mean at row 2, column 2?",
            r"The window's pixels add up to 29, so it is $29/9 \approx 3.22$.",
        ),
        (
            "Is the local σ larger in a flat white area or at an edge?",
            r"At an edge. $\sigma$ measures differences, not brightness: it is 0 in any flat area.",
        ),
    ],
}
