"""Have three answers to the textbook's example checked."""

import histlab as hl

counts = [790, 1023, 850, 656, 329, 245, 122, 81]
for answer in ([1, 3, 5, 6, 6, 7, 7, 7], [1, 3, 4, 5, 6, 6, 6, 7], [2, 4, 5, 6, 7, 8, 8, 8]):
    print(answer, hl.check_answer(counts, answer).message)
