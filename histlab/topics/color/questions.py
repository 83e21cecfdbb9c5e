"""Questions for the Color page."""

BY_VIEW = {
    "compare": [
        (
            "Why does equalizing R, G and B separately shift the hues?",
            "Each channel gets its own $T$, so the proportions between a pixel's R, G and B "
            "change, and hue depends on those.",
        ),
        (
            "Equalizing V maps V = 100 to 200. What does the colour (100, 50, 20) become?",
            "(200, 100, 40). Every channel is scaled by 200/100, which keeps H and S.",
        ),
    ],
    "channels": [
        (
            "In the colour photograph, trace level 100 in R and in B. Why do the results differ?",
            "R gives 49 and B gives 218. Most R values are above 100, and most B values are below "
            "it, so their CDFs differ.",
        ),
        (
            "Which channel's histogram is most like that of V in that photograph?",
            r"That of R. $V = \max(R, G, B)$, and R is the largest in 99% of the pixels.",
        ),
    ],
    "hue": [
        (
            "Why is the hue shift for HSV small, but not exactly 0?",
            "Each scaled channel is rounded to a whole level, which changes the hue a little.",
        ),
        (
            "Why are pixels that are almost grey not counted?",
            "Their hue is unstable. (101, 100, 100) and (100, 100, 101) look the same, but their "
            "hues are 120° apart.",
        ),
    ],
    "match": [
        (
            "Which copies the reference's colours: matching R, G and B, or V alone?",
            "R, G and B, since each channel gets close to the reference's histogram. Matching V "
            "changes the brightness, and keeps the hues apart from rounding.",
        ),
        (
            "Choose the input itself as the reference. Why do some pixels still change?",
            "Levels with few pixels can round to the same $s$, and then get the same $z$. The "
            "single mapping law does not round, and changes no pixel.",
        ),
    ],
}
