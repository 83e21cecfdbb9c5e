"""Questions for the Practice page. Its tools have none."""

BY_VIEW = {
    "check": [
        (
            "A classmate equalizes the textbook's 3-bit picture and gets 2, 4, 5, 6, 7, 8, 8, 8. "
            "How can you see that it is wrong?",
            "A 3-bit picture has no level 8. The CDF ends at 1, so the last $s_k$ shows what it "
            "was multiplied by: here $L = 8$, instead of $L - 1 = 7$.",
        ),
        (
            "Another gets 1, 2, 1, 1, 1, 0, 0, 0. What shows that this is wrong?",
            "It decreases. The CDF never decreases, so $s_k$ cannot. These are the "
            "probabilities times 7, rounded without being summed.",
        ),
        (
            "A third gets 1, 3, 4, 5, 6, 6, 6, 7. Is that wrong too?",
            "Not if their course truncates. Rounding $7 c_k$ down gives exactly this, and "
            "rounding it to the nearest level gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
    "exercises": [
        (
            "How can you check your counts and probabilities without the answer?",
            "The counts must add up to the number of pixels, and the probabilities to 1, apart "
            "from rounding.",
        ),
        (
            "Type one wrong probability, and go on from it. Is the rest marked wrong too?",
            "No. A number that follows correctly from your earlier ones gets ↪ instead of ✗.",
        ),
    ],
    "worksheets": [],
    "find": [],
    "mark": [],
}
