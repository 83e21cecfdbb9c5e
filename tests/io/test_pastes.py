"""Problems as they are pasted from slides. Most forms hold the counts 5, 9, 4, 2."""

import json
import re
from fractions import Fraction

import pytest

from histlab import InputError, read_histogram, read_matrix
from tests.support import SHARED, needs_shared

COUNTS = [5, 9, 4, 2]
SHARES = [Fraction(n, 20) for n in COUNTS]


def each(item, between="\n"):
    """The item for each level k, counted from 1 as j, with count n and running count c."""
    items = []
    for k, n in enumerate(COUNTS):
        c = sum(COUNTS[: k + 1])
        shares = {"p": f"{n / 20:.2f}", "P": f"{c / 20:.2f}", "q": f"0,{5 * n}", "percent": 5 * n}
        ends = {"low": 64 * k, "high": 64 * k + 63, "next": 64 * k + 64}
        names = {"sub": "₀₁₂₃"[k], "letter": "abcd"[k], "circle": "①②③④"[k]}
        items.append(item.format(k=k, j=k + 1, n=n, c=c, **shares, **ends, **names))
    return between.join(items)


# Under each piece of a note, forms that must give that note.
PASTED = {
    "bullet": [
        *(each(bullet + " {k}: {n}") for bullet in "-–*+•◦▪●■➢✓·>o§Ø\uf0b7→"),
        *(each(item) for item in ("•{k}: {n}", "-{k}: {n}", "•\t{k}\t{n}", "- {n}", "  * {n}")),
        each("- Level {k}: {n} pixels"),
        each("• r{sub} = {n}"),
        each("• {k}: {n}", " "),
        "Histogram:\n" + each("- {k} → {n}", "\n\n"),
        "• Levels: 0 1 2 3\n• Counts: 5 9 4 2",
        "\\begin{itemize}\n" + each("\\item $n_{k} = {n}$") + "\n\\end{itemize}",
        "• Example\n" + each("  - {k}: {n}") + "\nTotal: 20",
    ],
    "numbering": [
        *(each(mark + " {k}: {n}") for mark in ("{j}.", "{j})", "({j})", "{letter})", "{circle}")),
        each("{j}. {n}"),
        each("{j}. Level {k} has {n} pixels."),
    ],
    "taken from": [
        *(each(label + " {n} {p}") for label in ("r{k}", "r_{k}", "r{sub}", "𝑟{k}", "r({k})")),
        *(each(item) for item in ("r{k} {p} {n}", "r{k}\t{n}\t{q}", "r{k} {n} {percent}%")),
        *(each(item) for item in ("r{k} = {k} {n} {p}", "r_k = {k} {n} {p}", "r{k} {n} {n}/20")),
        *(each(item) for item in ("{k} {p} {n}", "{n} {p}", "{q};{n}", "{k} {n} {c}")),
        each("r{k} {n} {p} {P}"),
        each("Уровень {k} {n} {q}"),
        each("r{k} = {k}/3 {n} {p}"),
        "r_k n_k p(r_k)\n" + each("r{k} {n} {p}"),
        "r_k\tКоличество\tВероятность\n" + each("{k}\t{n}\t{q}"),
        "r_k\tliczba\tp\n" + each("{k}\t{n}\t{p}"),
        "nível\tfrequência\tfrequência relativa\n" + each("{k}\t{n}\t{q}"),
        "灰度级\t像素数\t概率\n" + each("r{k}\t{n}\t{p}"),
        "level count cumulative count\n" + each("{k} {n} {c}"),
        "count cumulative\n" + each("{n} {c}"),
        "r0 r1 r2 r3\n5 9 4 2\n0.25 0.45 0.20 0.10",
        "r_k r₀ r₁ r₂ r₃\nn_k 5 9 4 2\np_k 0,25 0,45 0,2 0,1",
        "taso 0 1 2 3\nosuus .25 .45 .2 .1\nmäärä 5 9 4 2",
        "5 9 4 2\n0.25 0.45 0.2 0.1",
    ],
    "not their shares": [
        each("{k}: {n} ({percent}%)"),
        each("{n} ({p})", ", "),
        each("Level {k}: {n} pixels ({percent} %)"),
    ],
    "one number": [
        "0 = 0,00\t5\n1/3 = 0,33\t9\n2/3 = 0,67\t4\n1 = 1,00\t2",
        "0 5\n1/3=0.333 9\n2/3=0.666 4\n1 2",
        "rk;nk\n0/3 = 0;5\n1/3 ≈ 0,33;9\n2/3 ≈ 0,67;4\n3/3 = 1;2",
        "r0 = 0 5\nr1 = 1/3 = 0,33 9\nr2 = 2/3 = 0,67 4\nr3 = 1 2",
        "0\t1/3 (0,33)\t2/3 (0,67)\t1\n5\t9\t4\t2",
        each("{k}\t{n}\t{n}/20 = {q}"),
    ],
    "from 0 to 1": [each("{k}/3 {n}"), "0,00 5\n0,33 9\n0,67 4\n1,00 2", each("r{j} = {k}/3 {n}")],
    "likewise": [
        each("nível {k} = {n} pixels", ", "),
        each("Level {k} has {n} pixels.", " "),
        each("Level {k} has {n} pixels."),
        each("{n} pixels at level {k}", "; "),
        each("{n} Pixel haben den Grauwert {k}", ", "),
        each("le niveau {k} apparaît {n} fois", ", "),
        each("уровень {k} — {n} пикселей", ", "),
        each("{k} seviyesinde {n} piksel var", ", "),
        each("{n} pikseliä tasolla {k}", ", "),
        each("灰度级{k}有{n}个像素", "，") + "。",
        each("灰度为{k}的像素有{n}个", "；"),
        each("濃度{k}の画素は{n}個", "、"),
        each("밝기 {k}은 {n}개", ", "),
        each("المستوى {k} = {n} بكسل", "، "),
        each("επίπεδο {k}: {n} εικονοστοιχεία"),
        each("Level {k} - {n}"),
        each("{k} – {n}"),
        each("Stufe {k}: {n} Pixel, p = {q}"),
        each("level: {k}, count: {n}"),
        each("r = {k}, n = {n}"),
        each("r{k} = {n} pixels", ", ").replace("r", "nivel "),
        "Level 0 has 5 pixels, level 1 has 9, level 2 has 4 and level 3 has 2.",
        "Level 0 has 5 pixels, 1 has 9, 2 has 4, and 3 has 2.",
        "There are 5 pixels at level 0, 9 at level 1, 4 at level 2, and 2 at level 3.",
        "A 2-bit 4 x 5 image has " + each("{n} pixels of value {k}", ", ") + ". Equalize it.",
        "An image with 4 levels has 20 pixels. " + each("Level {k} has {n}", ", ") + ".",
        "Exercise 3\n" + each("nivel {k}: {n} píxeles") + "\nTotal: 20 píxeles",
        "level 3 has 2 pixels, level 0 has 5, level 2 has 4, level 1 has 9",
    ],
    "list of 4 values": [
        "The counts are 5, 9, 4 and 2.",
        "Las frecuencias son 5, 9, 4 y 2",
        "Levels 0, 1, 2 and 3 have 5, 9, 4 and 2 pixels, respectively.",
        "Die Grauwerte 0 bis 3 kommen 5, 9, 4 und 2 mal vor.",
        "There are 5, 9, 4 and 2 pixels at levels 0, 1, 2 and 3.",
        "各灰度级的像素数分别为5、9、4和2。",
    ],
    "counted from 1": [
        *(each(item) for item in ("{j} {n}", "{j},{n}", "{j}: {n}", "r{j} {n}", "h({j}) = {n}")),
        *(each(item) for item in ("{j} {n} {p}", "r{j} {n} {p}", "Level {j} has {n} pixels")),
        "Grauwert 1 2 3 4\nAnzahl 5 9 4 2",
        "1 2 3 4\n5 9 4 2",
        "2-bit image\n" + each("{j}\t{n}"),
        "L = 4\n" + each("{j}\t{n}"),
    ],
    "equal ranges": [
        *(each("{low}" + to + "{high} {n}") for to in ("-", "–", " - ", "..", " to ", " до ", "~")),
        *(
            each(item)
            for item in ("[{low}, {high}] {n}", "[{low},{next}) {n}", "{low}-{next}: {n}")
        ),
        each("{low}-{high}: {n}", ", "),
        each("{low}-{high},{n}"),
        each("{low} ≤ r < {next}\t{n}"),
        each("{low}-{high}\t{n}\t{p}"),
        each("{n} pixels lie in {low}-{high}", ", "),
        "Диапазон\t" + each("{low}–{high}", "\t") + "\nЧисло\t5\t9\t4\t2",
        "An 8-bit image, levels 0-255\nbin count\n" + each("{low}-{high} {n}"),
        "0-64 5\n64-128 9\n128-192 4\n192-255 2",
        "1-64 5\n65-128 9\n129-192 4\n193-256 2",
        "0-1 5\n2-3 9\n4-5 4\n6-7 2",
        "0-0.25 5\n0.25-0.5 9\n0.5-0.75 4\n0.75-1 2",
        "0-0,25\t5\n0,25-0,5\t9\n0,5-0,75\t4\n0,75-1\t2",
        "192-255 2\n128-191 4\n64-127 9\n0-63 5",
    ],
    "cumulative counts": [
        *(
            f"{heading} 5 14 18 20"
            for heading in (
                *("CDF", "cumulative counts:", "Cumulative number of pixels", "Running total"),
                *("Frecuencia acumulada", "Effectifs cumulés", "Summenhäufigkeit", "累积直方图"),
                *(
                    "Накопленная частота",
                    "누적 빈도",
                    "The cumulative histogram of the image is:\n",
                ),
            )
        ),
        *(
            f"{heading}\n" + each("{k} {c}")
            for heading in (
                *("level cumulative", "level cumulative count", "Cumulative histogram"),
                *("Frequência acumulada", "CDF values", "nivel frecuencia acumulada"),
                "Cumulative histogram\nlevel pixels",
            )
        ),
        "Cumulative count\n" + each("{c}"),
        "level 0 1 2 3\ncumulative 5 14 18 20",
        "level\tcumulative count\n3\t20\n2\t18\n1\t14\n0\t5",
        each("cdf({k}) = {c}"),
        each("level {k} has a cumulative count of {c}", ", "),
        "The cumulative counts are 5, 14, 18 and 20.",
    ],
}


@pytest.mark.parametrize(
    ("note", "text"), [(note, text) for note, texts in PASTED.items() for text in texts]
)
def test_each_form_gives_its_counts_and_says_how(note, text):
    h = read_histogram(text)
    assert h.counts.tolist() == COUNTS
    assert note in " ".join(h.notes)


CUMULATIVE = [
    *(f"{name} 0.25 0.7 0.9 1" for name in ("", "CDF", "ΑΣΚ", "F(r) =", "T(r_k)", "p", "分布")),
    "0,25 0,70 0,90 1,00",
    "0,25\n0,7\n0,9\n1",
    "1/4 7/10 9/10 1",
    "25% 70% 90% 100%",
    "cumulative % 25 70 90 100",
    "level\tpercent\n0\t25\n1\t70\n2\t90\n3\t100",
    *(each(item) for item in ("{k} {P}", "r{k} {P}", "{j}: {P}", "{k}\t{c}/20 = {P}")),
    "r_k c_k\n" + each("{k} {P}"),
    "r_k CDF s_k\n0 0.25 1\n1 0.7 2\n2 0.9 3\n3 1 3",
    "level\tCDF\tneu\n0\t0.25\t1\n1\t0.7\t2\n2\t0.9\t3\n3\t1\t3",
    "уровень 0 1 2 3\nфункция 0,25 0,7 0,9 1",
]


@pytest.mark.parametrize("text", CUMULATIVE)
def test_a_cdf_gives_its_differences(text):
    h = read_histogram(text)
    assert (list(h.pdf), h.counts) == (SHARES, None)
    assert "The histogram is their differences" in " ".join(h.notes)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("1 1 1 1", [1, 1, 1, 1]),
        ("0 0 1 1", [0, 0, 1, 1]),
        ("0.2 0.8 1", [2, 8, 10]),  # Too few to be a CDF without a heading
        ("0 0.1 0.2 1", [0, 1, 2, 10]),  # Its sum is too small
        ("0.2 0.9 0.5 1", [2, 9, 5, 10]),
        ("CDF 0.2 0.8 1", [1, 3, 1]),
        ("CDF 0.33 0.66 0.99", [1, 1, 1]),
        ("level CDF\n1 0.25\n3 1", [0, 1, 0, 3]),
        ("Find the CDF of this histogram\n1 2 3 4", [1, 2, 3, 4]),
        ("Histogram equalization using the CDF\n1 2 3 4", [1, 2, 3, 4]),
        ("Non-cumulative counts 1 2 3 4", [1, 2, 3, 4]),
        ("Cumulative histograms\nlevel count\n0 5\n1 3", [5, 3]),
        ("1 5\n2 9\n3 4", [0, 5, 9, 4]),
        ("L = 8\n1 5\n2 9\n3 4\n4 2", [0, 5, 9, 4, 2, 0, 0, 0]),
        ("L = 3\n1 5\n2 9\n3 4", [5, 9, 4]),
        ("0 - 5\n1 - 9\n6 - 9", [5, 9, 0, 0, 0, 0, 9, 0]),
        ("0 - 1\n1 - 2\n2 - 3", [1, 2, 3]),
        ("[(0, 1), (1, 2), (2, 3)]", [1, 2, 3]),
        ("0. 5\n1. 9\n2. 4", [5, 9, 4]),
        ("r_k r0 r1 r3\nn_k 5 9 4", [5, 9, 0, 4]),
        ("r₀ 5\nr₁₀ 9", [5, *[0] * 9, 9, *[0] * 5]),
        ("৫ ৯ ๔ ٢", COUNTS),
        ("level 2 has 1 pixel, level 5 has 2, level 7 has 3", [0, 0, 1, 0, 0, 2, 0, 3]),
        ("1 pixel at level 2, 5 at level 3, 7 at level 0", [7, 0, 1, 5]),
        ("level 0 has 1 023 pixels, level 1 has 790", [1023, 790]),
        ("level 0 has 1,023 pixels, level 1 has 790", [1023, 790]),
        ("0 pixels at level 0, 1 at level 1, 2 at level 7", [0, 1, 0, 0, 0, 0, 0, 2]),
        ("level 0 has 25%, level 1 has 75%", [1, 3]),
        ("Levels 2 to 5 have 5, 9, 4 and 2 pixels", [0, 0, 5, 9, 4, 2, 0, 0]),
        ("Example 3 of chapter 2\nFigure 4 of page 7\n5 9 4 2", COUNTS),
        ("3-bit image\n0 5\n1 9", [5, 9, 0, 0, 0, 0, 0, 0]),
        ("Bit depth: 2\n5\n9\n4", [5, 9, 4, 0]),
        ("Problem 3\n12 16 53 100", [12, 16, 53, 100]),
        ("Pixels at each level\n0 1 2 3\n5 9 4 2", COUNTS),
        ("Pixels at each level\n5 9 4 2", COUNTS),
        ("Part 1 of 2\n0: 5\n1: 9\n2: 4\nSlide 3 of 40", [5, 9, 4]),
        ("0=5; 1=9; 2=4", [5, 9, 4]),
        ("Histogram and CDF\n灰度级\t像素数\n0\t5\n2\t4\n3\t9", [5, 0, 4, 9]),
        ("r0 5, r1 9, r2 4", [5, 9, 4]),
        ("r0 8 0.41\nr1 6 0.3\nr2 6 0.3", [8, 6, 6]),
        ("0,1/4\n2,1/4\n3,2/4", [1, 0, 1, 2]),
        ("count range\n5 0-63\n9 64-127\n4 128-191", [5, 9, 4]),
        ("mức 0 có 5 điểm, mức 2 có 9 điểm, mức 3 có 4 điểm", [5, 0, 9, 4]),
        ("5 пикселей яркости 3, 9 пикселей яркости 2, 14 пикселей яркости 0", [14, 0, 9, 5]),
        ("有5个像素灰度为0，9个像素灰度为1，4个像素灰度为2", [5, 9, 4]),
        ("CDF-based equalization\n0 1\n1 2\n2 3", [1, 2, 3]),
        (
            "Example 3.5: histogram of a 4 x 5 image\n0 1 2 4 5 7\n1 1 1 1 1 2",
            [1, 1, 1, 0, 1, 1, 0, 2],
        ),
        ("CDF values\n5 9", [5, 4]),
        ("a) Histogram\n0 1\n5 9", [5, 9]),
        ("0 (5), 1 (9), 2 (4)", [5, 9, 4]),
        ("0) 5\n3) 9", [5, 0, 0, 9]),
        ("An 8-bit image in 4 bins\n5 9 4 2", COUNTS),
    ],
)
def test_forms_that_look_alike(text, weights):
    assert list(read_histogram(text).pdf) == [Fraction(n, sum(weights)) for n in weights]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CDF 0.2 0.5 0.4 1", "0.4 in row 1, column 3 is less than the one before"),
        ("CDF 0.2 0.5 0.6", "end at 0.6"),
        ("CDF 1.33 3.08 4.55 7.00", "end at 7"),
        ("level\t7 × CDF\n0\t1\n1\t3\n2\t7", "only values worked out"),
        ("r_k 0 1/3 2/3 1", "headed as levels"),
        ("0-63 5\n64-127 9\n128-255 4", "“0-63” and “128-255” are not equally wide"),
        ("0-63 5\n64-127 9\n192-255 4", "“192-255” does not follow on"),
        ("64-127 5\n128-191 9\n192-255 4", "start with “64-127”"),
        ("r0 800 5\nr1 600 7\nr2 400 1", "could be column 1 or column 2"),
        ("2 0.2\n3 0.3\n5 0.5", "could be levels, or the counts"),
        ("level 0 is empty, level 1 has 5, level 2 has 9", "“level 0 is empty” does not give"),
        ("level 0 has 5, level 1 has 9, levels 2 and 3 have 4 each", "does not give one level"),
        ("Level 0 has 5. Level 1 has 9. The others have 4.", "does not give one level"),
        ("level 0 has 5, level 1 has 9, 4 pixels have level 2", "does not give one level"),
        ("level 0 has 5, level one has nine, level 2 has 4", "does not give one level"),
        ("3 foo 5, 4 foo 7, 9 foo 8", "levels could be column 1 or column 2"),
        ("level 0 has -5 pixels, level 1 has 9", "is negative"),
        ("level 0 has 1O pixels, level 1 has 9", "is not a number"),
        ("The counts are 5, 9, 4, two", "“two” in row 1, column 4 is not a number"),
        ("The counts are 5, 9, 4 and two", "is not a number"),
        ("5 (0.3), 9 (0.3), 4 (0.4)", "a count and a share that does not agree"),
        ("level cumulative count\n0 5\n1 14\n2 8", "is less than the one before"),
        ("0-63 5\n50-127 9\n130-191 4", "do not overlap"),
        ("range,count\n0-63,\n64-127,9\n128-191,4", "could be ranges that lack a value"),
        ("2-bit image\n5 9 4 2 1", "past the top level"),
        ("A 3-bit or 4-bit image\n5 9 4 2", "could be 3 bits or 4 bits"),
    ],
)
def test_a_doubtful_form_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_histogram(text)


def test_ranges_cannot_be_given_another_l():
    with pytest.raises(InputError, match="4 ranges make L = 4, not 256"):
        read_histogram(each("{low}-{high} {n}"), 256)


DEPTHS = [
    *("5-bit image", "5 bit", "5 bits", "A 2 × 2 image (5 bits/pixel)", "5bpp", "5‑Bit‑Bild"),
    *("Imagem de 5 bits", "Obraz 5-bitowy", "5 bitlik görüntü", "5-битное изображение"),
    *("一幅5位灰度图像", "5比特图像", "5ビット画像", "5비트 영상", "صورة 5 بت", "k = 5 bits"),
    *("Bit depth: 5", "bits per pixel = 5", "Bittiefe: 5", "位深度：5", "bit depth\t5"),
    *("Example 3.5: a 5-bit image", "Reduce this 5-bit image to 3 bits", "% 5-bit"),
]


@pytest.mark.parametrize("form", ["{}\n11 10\n6 8", "11 10\n6 8\n{}", "{}\n[11 10; 6 8]"])
@pytest.mark.parametrize("depth", DEPTHS)
def test_a_stated_depth_sets_l(depth, form):
    picture = read_matrix(form.format(depth))
    assert (picture.pixels.tolist(), picture.levels) == ([[11, 10], [6, 8]], 32)
    assert "5-bit depth gives L = 32" in " ".join(picture.notes)


@pytest.mark.parametrize(
    "title",
    ["Find the 3 bit planes", "Show bit plane 3", "Quantize to 2 bits", "保留3位小数", "L = 16"],
)
def test_other_talk_of_bits_does_not(title):
    assert read_matrix(f"{title}\nThe image\n11 10\n6 8").levels == 16


def test_a_given_l_comes_before_a_depth():
    assert read_matrix("5-bit image\n11 10", 16).levels == 16


@pytest.mark.parametrize(
    ("text", "pixels"),
    [
        ("• 7 1\n• 0 6", [[7, 1], [0, 6]]),
        ("- 7 1\n- 0 6", [[7, 1], [0, 6]]),
        ("1. 7 1\n2. 0 6", [[7, 1], [0, 6]]),
        ("1. 7. 1.\n2. 0. 6.", [[1, 7, 1], [2, 0, 6]]),
    ],
)
def test_a_matrix_as_a_list(text, pixels):
    assert read_matrix(text).pixels.tolist() == pixels


@pytest.mark.parametrize("text", ["a) 1 2\n3 4\nb) 5 6\n7 0", "• [1 2; 3 4]\n• [5 6; 7 0]"])
def test_two_matrices_in_a_list_are_not_run_together(text):
    with pytest.raises(InputError, match="Give one matrix"):
        read_matrix(text)


@needs_shared
def test_the_public_pastes():
    cases = json.loads((SHARED / "cases" / "courses.json").read_text(encoding="utf-8"))["pastes"]
    assert cases
    for case in cases:
        if case["reader"] == "matrix":
            result = read_matrix(case["text"])
            assert (result.pixels.tolist(), result.levels) == (case["pixels"], case["levels"])
        elif "pdf" in case:
            result = read_histogram(case["text"])
            assert list(result.pdf) == [Fraction(p) for p in case["pdf"]], case
        else:
            result = read_histogram(case["text"])
            assert result.counts.tolist() == case["counts"], case
        assert result.notes, case
