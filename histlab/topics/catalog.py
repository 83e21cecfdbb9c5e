"""The lessons, in teaching order. A lesson's name is its page's address."""

LESSONS = {
    "Histograms": "Count the pixels at each level, read a histogram, and apply a transform.",
    "Equalization": "Spread the levels with the CDF, one column of the table at a time.",
    "Matching": "Give a picture the histogram that you type, draw or take from another.",
    "Continuous": "See why the result is uniform in theory, for any polynomial density.",
    "Local": "Equalize in a sliding window, to show detail that a global T misses.",
    "Statistics": "Calculate moments, and brighten only the dark areas that have detail.",
    "Color": "Equalize R, G and B, or V alone, and measure the hue shift.",
    "Practice": "Find the mistake in your own answer, do exercises, or print worksheets.",
}
