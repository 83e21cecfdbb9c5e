"""Write a histogram or a matrix in the forms that people and programs ordinarily give them."""

import io
from collections import Counter

import numpy as np
import pandas as pd


def saved(array, **options):
    np.savetxt(file := io.StringIO(), array, **options)
    return file.getvalue()


def lines(rows, between=" "):
    return "\n".join(between.join(map(str, row)) for row in rows)


def in_rows_of(values, size):
    return [values[k : k + size] for k in range(0, len(values), size)]


def from_pandas(name, data):
    return {
        f"{name}, printed": str(data) if len(data) <= 60 else data.to_string(),
        f"{name}.to_string()": data.to_string(),
        f"{name}.to_csv()": data.to_csv(),
        f"{name}.to_csv(header=False)": data.to_csv(header=False),
    }


def from_matlab(rows):
    blocks = [
        f"  Columns {k + 1} through {k + len(rows[0][k : k + 6])}\n\n"
        + lines(([f"{n:6}" for n in row[k : k + 6]] for row in rows), "")
        for k in range(0, len(rows[0]), 6)
    ]
    octave = "# Created by Octave 8.4.0, Mon Jan 05 10:15:00 2026 UTC <me@pc>\n# name: h\n"
    octave += f"# type: matrix\n# rows: {len(rows)}\n# columns: {len(rows[0])}\n"
    return {
        "MATLAB, displayed": "h =\n\n" + "\n\n".join(blocks),
        "MATLAB's writematrix": lines(rows, ","),
        "MATLAB's save -ascii": lines([f"  {n:.7e}" for n in row] for row in rows),
        "MATLAB's mat2str": "[" + lines(rows).replace("\n", ";") + "]",
        "Octave's save": octave + lines(["", *row] for row in rows) + "\n\n\n",
    }


def histogram_forms(counts, rng):
    """Return texts by name. Those that list only the levels in use need the last to be in use."""
    h, pixels = np.array(counts), np.repeat(np.arange(len(counts)), counts)
    every, used = list(enumerate(counts)), [(r, n) for r, n in enumerate(counts) if n]
    level = rng.choice(["level", "Gray level", "r_k", "Intensity", "value", "Pixel", "bin", "taso"])
    count = rng.choice(["count", "No. of pixels", "n_k", "Frequency", "pixels", "määrä"])
    serial, mark = (
        rng.choice(["No.", "S.No", "#", "k", "index"]),
        rng.choice([",", "\t", ";", " | "]),
    )
    half, table = len(counts) // 2, pd.DataFrame(used, columns=[level, count])
    counted = pd.Series(pixels).value_counts()
    return {
        "a row": lines([counts], mark),
        "a column": lines(zip(counts)),
        "a list that wraps": lines(in_rows_of(counts, 5), ", ").replace("\n", ",\n"),
        "two columns": lines(used, mark),
        "two rows": lines(zip(*every, strict=True), mark),
        "headed columns": lines([(level, count), *used], mark),
        "headed rows": lines(zip((level, count), *used, strict=True), mark),
        "counts first": lines([(count, level), *(pair[::-1] for pair in every)], mark),
        "index and value": lines([("index", "value"), *every], mark),
        "serial numbers": lines(
            [(serial, level, count), *((k + 1, *p) for k, p in enumerate(used))], mark
        ),
        "with probabilities": lines(((r, n, f"{n / h.sum():.3f}") for r, n in every), "\t"),
        "two halves": lines(
            [("r", "n") * 2, *(every[k] + every[k + half] for k in range(half))], mark
        ),
        "two blocks": "\n".join(
            lines(zip(("Level", "Count"), *part, strict=True), mark)
            for part in (every[:half], every[half:])
        ),
        "dashes": lines([("Level", *range(len(h))), ("Count", *(n or "-" for n in counts))]),
        "a cell a line": lines(zip(["Level", "Count", *range(len(h)), *counts])),
        "a cell a line, in turns": lines([("Level", "Count"), *every], "\n"),
        "a cell a line, by rows": lines(zip(("Level", "Count"), *every, strict=True), "\n"),
        "flattened": lines([[*range(len(h)), *counts]]),
        "flattened, with headings": lines([["Level", *range(len(h)), "Count", *counts]]),
        "pairs on a line": lines(used).replace("\n", ", "),
        "sentences": ", ".join(f"level {r} has {n} pixels" for r, n in used),
        "Counter": str(Counter(pixels.tolist())),
        "NumPy, printed": str(h),
        "NumPy's repr": repr(h.astype(float)),
        "savetxt": saved(h),
        "savetxt of a table": saved(every, fmt="%d", delimiter=",", header="level,count"),
        "np.unique": str(np.unique(pixels, return_counts=True)),
        "np.unique, a line each": lines(zip(np.unique(pixels, return_counts=True))),
        "np.histogram": str(np.histogram(pixels, len(h), (0, len(h)))),
        "Series.to_csv(index=False)": pd.Series(h).to_csv(index=False),
        "DataFrame.to_html()": table.to_html(),
        **from_pandas("Series", pd.Series(h)),
        **from_pandas("value_counts", counted),
        **from_pandas("sorted value_counts", counted.sort_index()),
        **from_pandas("value_counts as a table", counted.reset_index()),
        **from_pandas("DataFrame", table.rename(columns=lambda name: name.replace(" ", "_"))),
        **from_pandas("unnamed DataFrame", pd.DataFrame(h)),
        **from_matlab([counts]),
        "R, printed": lines(
            [f"[{6 * k + 1}]", *row] for k, row in enumerate(in_rows_of(counts, 6))
        ),
        "R's write.csv": lines([('""', '"x"'), *((f'"{r + 1}"', n) for r, n in every)], ","),
        "R's table": "x\n"
        + "\n".join(lines(zip(*part, strict=True)) for part in in_rows_of(used, 9)),
    }


def matrix_forms(rows):
    """Return texts by name."""
    table, columns = pd.DataFrame(rows), range(1, len(rows[0]) + 1)
    return {
        "rows": lines(rows),
        "rows on a line": lines(rows).replace("\n", ", "),
        "labelled rows": lines([f"{k}:", *row] for k, row in enumerate(rows)),
        "NumPy, printed": str(np.array(rows)),
        "NumPy's repr": repr(np.array(rows, np.uint8)),
        "savetxt": saved(rows),
        **from_pandas("DataFrame", table),
        "DataFrame, in blocks": table.to_string(line_width=20),
        "R's data frame": lines(
            [["", *(f"V{k}" for k in columns)], *([k + 1, *row] for k, row in enumerate(rows))]
        ),
        "DataFrame.to_csv(index=False)": table.to_csv(index=False),
        "DataFrame.to_html()": table.to_html(),
        **from_matlab(rows),
        "R, printed": lines(
            [[f"[,{k}]" for k in columns], *([f"[{k + 1},]", *row] for k, row in enumerate(rows))]
        ),
        "R's write.csv": lines(
            [
                ['""', *(f'"V{k}"' for k in columns)],
                *([f'"{k + 1}"', *row] for k, row in enumerate(rows)),
            ],
            ",",
        ),
    }


def random_counts(rng):
    most = rng.choice([3, 12, 99, 1500])
    counts = [
        rng.randint(0, most) * (rng.random() > 0.2) for _ in range(rng.choice([4, 8, 8, 16, 32]))
    ]
    for level in (-1, *rng.sample(range(len(counts) - 1), 2)):
        counts[level] += 1
    return sorted(counts) if rng.random() < 0.15 else counts


def random_rows(rng):
    top, width = rng.choice([3, 7, 255]), rng.randint(2, 9)
    return [[rng.randint(0, top) for _ in range(width)] for _ in range(rng.randint(2, 6))]
