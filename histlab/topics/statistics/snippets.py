"""The Code panel's programs for moments, local maps and enhancement."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.inputs import SAVE, counted, opening, sliding
from histlab.lesson.snippets.program import functions, program
from histlab.lesson.source import Source
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings


def moments(source: Source, order: int) -> Snippet:
    lines = (
        "mean, variance = mean_and_variance(counts)\n"
        f"moment = np.sum((np.arange(L) - mean) ** {order} * (counts / np.sum(counts)))\n"
        "print(mean, variance, moment)\n"
    )
    return program(counted(source) + lines)


def local_maps(source: Source, window: WindowSettings) -> Snippet:
    code = opening(source) + sliding(window)
    code += "mean, variance = local_mean_and_variance(image, size)\n"
    code += "sigma = np.sqrt(variance)\nprint(mean, sigma)\n"
    return program(code, functions(window=window))


def enhancement(source: Source, window: WindowSettings, limits: EnhancementSettings) -> Snippet:
    numbers = ", ".join(f"{n:.15g}" for n in (limits.gain, limits.k0, *limits.stds))
    code = opening(source) + sliding(window) + f"E, k0, k1, k2 = {numbers}\n"
    code += "result = enhance(image, size, E, k0, k1, k2, L)\n" + SAVE
    return program(code, functions(window=window))
